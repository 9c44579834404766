package org.relaxmap.pipeline.options;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Named;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Reads the members of one JSON object of options, strictly. Each getter gives null for a member that is absent or
 * null, and refuses a wrong type or range by the member's full name. The call that reads an option is its only
 * declaration: {@link #namesReadBy} learns the names from it.
 */
public final class OptionFields {
    private static final int MAX_LIST_LENGTH = 1024;
    private static final int MAX_QUOTED_LENGTH = 40;

    private final JsonNode object;
    private final String prefix;

    /** Full names, such as {@code pulse.window}. */
    private final Set<String> names;

    /** Whether the getters only add to the names. */
    private final boolean listing;

    /** The numbers that an option takes, how to say so, and one of them. */
    record Range(String description, DoublePredicate holds, double example) {
        static Range from(double low, double high) {
            return new Range("from " + plain(low) + " to " + plain(high), value -> value >= low && value <= high, high);
        }

        static Range aboveZeroUpTo(double high) {
            return new Range("above 0 and up to " + plain(high), value -> value > 0 && value <= high, high);
        }

        private static String plain(double value) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }
    }

    private OptionFields(JsonNode object, String prefix, Set<String> names, boolean listing) {
        this.object = object;
        this.prefix = prefix;
        this.names = names;
        this.listing = listing;
        List<String> members = membersUnder(prefix);
        for (String name : object.propertyNames()) {
            if (!members.contains(name)) {
                String advice = Spelling.nearest(name, members)
                        .map(nearest -> "Did you mean \"" + prefix + nearest + "\"?")
                        .orElseGet(() -> "The options are: " + String.join(", ", members) + ".");
                throw new BadInputException("Unknown option \"" + prefix + shortened(name) + "\". " + advice);
            }
        }
    }

    /** Refuses any member that is not among {@code names}. */
    public static OptionFields of(JsonNode object, List<String> names) {
        return new OptionFields(object, "", new LinkedHashSet<>(names), false);
    }

    /** The full names of the options that {@code reader} asks for, in its order. */
    public static List<String> namesReadBy(Consumer<OptionFields> reader) {
        Set<String> names = new LinkedHashSet<>();
        reader.accept(new OptionFields(JsonNodeFactory.instance.objectNode(), "", names, true));
        return List.copyOf(names);
    }

    private List<String> membersUnder(String start) {
        return names.stream()
                .filter(name -> name.startsWith(start) && name.indexOf('.', start.length()) < 0)
                .map(name -> name.substring(start.length()))
                .toList();
    }

    @Nullable
    OptionFields object(String name) {
        return object(name, "an object");
    }

    /** Null also for true and false. */
    @Nullable
    OptionFields objectOrFlag(String name) {
        JsonNode value = member(name);
        return value != null && value.isBoolean() ? null : object(name, "true, false or an object");
    }

    boolean isOff(String name) {
        JsonNode value = member(name);
        return value != null && value.isBoolean() && !value.booleanValue();
    }

    private @Nullable OptionFields object(String name, String expected) {
        JsonNode value = member(name);
        String nested = prefix + name + ".";
        if (listing) {
            return new OptionFields(object, nested, names, true);
        }
        if (value != null && !value.isObject()) {
            throw wrong(name, expected + " with the members " + String.join(", ", membersUnder(nested)), value);
        }
        return value == null ? null : new OptionFields(value, nested, names, false);
    }

    /** Those of {@code choices} that are on. One flag stands for all, and an object names those that differ from on. */
    <T> Set<T> switches(String name, T[] choices, Function<T, String> id) {
        if (isOff(name)) {
            return Set.of();
        }
        OptionFields flags = objectOrFlag(name);
        return Stream.of(choices)
                .filter(choice -> flags == null || !Boolean.FALSE.equals(flags.flag(id.apply(choice))))
                .collect(Collectors.toSet());
    }

    @Nullable
    Boolean flag(String name) {
        JsonNode value = member(name);
        return value == null ? null : truth(name, value);
    }

    @Nullable
    List<Boolean> flags(String name) {
        return list(name, value -> truth(name, value));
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
    public @Nullable String text(String name, int maxLength) {
        JsonNode value = member(name);
        return value == null ? null : checked(name, value, maxLength);
    }

    /** A list of texts. One text stands for a list of one. */
    public @Nullable List<String> texts(String name, int maxLength) {
        JsonNode value = member(name);
        if (value != null && value.isArray() && value.isEmpty()) {
            return List.of();
        }
        return list(name, item -> checked(name, item, maxLength));
    }

    /** One of {@code choices}, by the name that {@code id} gives it, in either case. */
    public <T> @Nullable T choice(String name, T[] choices, Function<T, String> id) {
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

    public <T extends Named> @Nullable T choice(String name, T[] choices) {
        return choice(name, choices, Named::id);
    }

    double requiredNumber(String name, Range range) {
        return requiredNumber(name, range, "");
    }

    /** @param hint follows the refusal of its absence, from a full stop on */
    double requiredNumber(String name, Range range, String hint) {
        Double value = number(name, range);
        if (value == null && !listing) {
            throw refusal(name, "is missing" + hint);
        }
        return value == null ? range.example() : value;
    }

    /** An error that reads: Option "name" {@code complaint}. */
    public BadInputException refusal(String name, String complaint) {
        return new BadInputException("Option \"" + prefix + name + "\" " + complaint + ".");
    }

    private @Nullable JsonNode member(String name) {
        if (listing) {
            names.add(prefix + name);
        }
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

    private boolean truth(String name, JsonNode value) {
        if (!value.isBoolean()) {
            throw wrong(name, "true or false", value);
        }
        return value.booleanValue();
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
