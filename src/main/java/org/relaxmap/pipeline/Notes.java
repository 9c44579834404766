package org.relaxmap.pipeline;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a run has to tell the user, as sentences: how it understood the input, and what may be wrong. */
final class Notes {
    private final Set<String> interpretations = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    /** A number for a sentence, to three figures. */
    static String figure(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                : String.valueOf(value);
    }

    static String percent(double share) {
        return Math.round(100 * share) + " %";
    }

    void interpret(String sentence) {
        interpretations.add(sentence);
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    List<String> interpretations() {
        return List.copyOf(interpretations);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }
}
