package org.relaxmap.pipeline;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import tools.jackson.databind.JsonNode;

/**
 * Reads the members of one JSON object of options, strictly. Each getter gives null for a member that is absent or
 * null, and refuses a wrong type or range by the member's full name.
 */
final class Fields {
    private static final int MAX_LIST_LENGTH = 1024;
    private static final int MAX_QUOTED_LENGTH = 40;

    private final JsonNode object;
    private final String prefix;

    /** The numbers that an option takes, and how to say so. */
    record Range(String description, DoublePredicate holds) {
        static Range from(double low, double high) {
            return new Range("from " + plain(low) + " to " + plain(high), value -> value >= low && value <= high);
        }

        static Range aboveZeroUpTo(double high) {
            return new Range("above 0 and up to " + plain(high), value -> value > 0 && value <= high);
        }

        private static String plain(double value) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
    }

    /** Refuses any member that is not among {@code names}. */
    Fields(JsonNode object, String prefix, List<String> names) {
        this.object = object;
        this.prefix = prefix;
        for (String name : object.propertyNames()) {
            if (!names.contains(name)) {
                String advice = Spelling.nearest(name, names)
                        .map(nearest -> "Did you mean \"" + prefix + nearest + "\"?")
                        .orElseGet(() -> "The options are: " + String.join(", ", names) + ".");
                throw new BadInputException("Unknown option \"" + prefix + shortened(name) + "\". " + advice);
            }
        }
    }

    /** A nested object, whose members must be among {@code names}. */
    @Nullable
    Fields object(String name, String... names) {
        JsonNode value = member(name);
        if (value != null && !value.isObject()) {
            throw wrong(name, "an object with the members " + String.join(", ", names), value);
        }
        return value == null ? null : new Fields(value, prefix + name + ".", List.of(names));
    }

    @Nullable
    Boolean flag(String name) {
        JsonNode value = member(name);
        if (value != null && !value.isBoolean()) {
            throw wrong(name, "true or false", value);
        }
        return value == null ? null : value.booleanValue();
    }

    @Nullable
    Double number(String name, Range range) {
        JsonNode value = member(name);
        return value == null ? null : checked(name, value, range);
    }

    @Nullable
    Integer integer(String name, int low, int high) {
        JsonNode value = member(name);
        return value == null ? null : whole(name, value, low, high);
    }

    @Nullable
    List<Integer> integers(String name, int low, int high) {
        return list(name, value -> whole(name, value, low, high));
    }

    /** A list of numbers. One number stands for a list of one. */
    @Nullable
    List<Double> numbers(String name, Range range) {
        return list(name, value -> checked(name, value, range));
    }

    /** Text of at most {@code maxLength} characters. It is never quoted in an error, since it may name a patient. */
    @Nullable
    String text(String name, int maxLength) {
        JsonNode value = member(name);
        return value == null ? null : checked(name, value, maxLength);
    }

    /** A list of texts. One text stands for a list of one. */
    @Nullable
    List<String> texts(String name, int maxLength) {
        JsonNode value = member(name);
        if (value != null && value.isArray() && value.isEmpty()) {
            return List.of();
        }
        return list(name, item -> checked(name, item, maxLength));
    }

    /** One of {@code choices}, by the name that {@code id} gives it, in either case. */
    <T> @Nullable T choice(String name, T[] choices, Function<T, String> id) {
        JsonNode value = member(name);
        if (value == null) {
            return null;
        }
        List<String> ids = new ArrayList<>();
        for (T choice : choices) {
            ids.add(id.apply(choice));
            if (value.isString()
                    && ids.getLast().equalsIgnoreCase(value.stringValue().strip())) {
                return choice;
            }
        }
        throw wrong(name, "one of " + String.join(", ", ids), value);
    }

    /** One of an enum's constants, named in lower case with hyphens. */
    <E extends Enum<E>> @Nullable E choice(String name, E[] choices) {
        return choice(
                name, choices, choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    /** Refuses the absence of a member that one of the getters gave as {@code value}. */
    <T> T required(String name, @Nullable T value) {
        if (value == null) {
            throw refusal(name, "is missing");
        }
        return value;
    }

    /** An error that reads: Option "name" {@code complaint}. */
    BadInputException refusal(String name, String complaint) {
        return new BadInputException("Option \"" + prefix + name + "\" " + complaint + ".");
    }

    private @Nullable JsonNode member(String name) {
        JsonNode value = object.get(name);
        return value == null || value.isNull() ? null : value;
    }

    private <T> @Nullable List<T> list(String name, Function<JsonNode, T> item) {
        JsonNode value = member(name);
        if (value == null) {
            return null;
        }
        if (!value.isArray()) {
            return List.of(item.apply(value));
        }
        if (value.isEmpty() || value.size() > MAX_LIST_LENGTH) {
            throw refusal(name, "must list from 1 to " + MAX_LIST_LENGTH + " values, not " + value.size());
        }
        return value.valueStream().map(item).toList();
    }

    private double checked(String name, JsonNode value, Range range) {
        double number = numberIn(value);
        if (!range.holds().test(number)) {
            throw wrong(name, "a number " + range.description(), value);
        }
        return number;
    }

    private int whole(String name, JsonNode value, int low, int high) {
        double number = numberIn(value);
        if (!(number >= low && number <= high && number == Math.rint(number))) {
            throw wrong(name, "a whole number from " + low + " to " + high, value);
        }
        return (int) number;
    }

    private String checked(String name, JsonNode value, int maxLength) {
        if (!value.isString() || value.stringValue().length() > maxLength) {
            throw refusal(name, "must be text in quotes, of at most " + maxLength + " characters");
        }
        return value.stringValue();
    }

    private static double numberIn(JsonNode value) {
        return value.isNumber() ? value.numberValue().doubleValue() : Double.NaN;
    }

    private BadInputException wrong(String name, String expected, JsonNode value) {
        String found = value.isObject() ? "an object" : value.isArray() ? "a list" : shortened(value.toString());
        return refusal(name, "must be " + expected + ", not " + (value.isString() ? "the text " : "") + found);
    }

    private static String shortened(String text) {
        return text.length() <= MAX_QUOTED_LENGTH ? text : text.substring(0, MAX_QUOTED_LENGTH) + "...";
    }
}
