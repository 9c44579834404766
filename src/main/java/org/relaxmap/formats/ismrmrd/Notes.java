package org.relaxmap.formats.ismrmrd;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.relaxmap.mri.BadInputException;

/** What the user is told about how their files were read. A sentence that holds for several files is kept once. */
final class Notes {
    private final Set<String> interpretations = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    void interpret(String sentence) {
        interpretations.add(sentence);
    }

    /** An interpretation that may be wrong, or that makes the result poorer. */
    void warn(String sentence) {
        interpretations.add(sentence);
        warnings.add(sentence);
    }

    List<String> interpretations() {
        return List.copyOf(interpretations);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Puts a file's name before any refusal of it. */
    static <T> T about(String name, Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    static String numbers(Collection<? extends Number> values) {
        return values.stream().limit(16).map(v -> number(v.doubleValue())).collect(Collectors.joining(", "))
                + (values.size() > 16 ? ", ..." : "");
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Text from a file, made short and free of control characters. */
    static String quoted(String text) {
        String plain = text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
        return '"' + (plain.length() > 60 ? plain.substring(0, 60) + "..." : plain) + '"';
    }
}
