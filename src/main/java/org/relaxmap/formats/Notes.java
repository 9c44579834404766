package org.relaxmap.formats;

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
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;

/** What the user is told: how the input was understood, and what may be wrong. A sentence is kept once. */
public final class Notes {
    private final Set<String> interpretations = new LinkedHashSet<>();
    private final Set<Finding> findings = new LinkedHashSet<>();

    public void interpret(String sentence) {
        interpretations.add(sentence);
    }

    /** An interpretation that may be wrong, or that makes the result poorer, but leaves the verdict good. */
    public void warn(FindingKind kind, String sentence) {
        interpretations.add(sentence);
        caution(kind, sentence);
    }

    /** An interpretation that put something right, and leaves no doubt. */
    public void note(FindingKind kind, String sentence) {
        interpretations.add(sentence);
        find(Finding.corrected(kind, sentence));
    }

    /** An interpretation under which the maps may well be wrong. */
    public void doubt(FindingKind kind, String sentence) {
        interpretations.add(sentence);
        find(Finding.of(kind, Finding.Severity.DOUBTFUL, sentence));
    }

    /** A warning that interprets nothing. */
    public void caution(FindingKind kind, String sentence) {
        find(Finding.of(kind, Finding.Severity.CAUTION, sentence));
    }

    /** Counts towards the verdict. One that matters is a warning too. */
    public void find(Finding finding) {
        findings.add(finding);
    }

    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    public List<String> interpretations() {
        return List.copyOf(interpretations);
    }

    public List<String> warnings() {
        return findings.stream()
                .filter(Finding::warns)
                .map(Finding::detail)
                .distinct()
                .toList();
    }

    /** Puts a file's name before any refusal of it. */
    public static <T> T about(String name, Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    /** A measured number, to three figures. */
    public static String figure(double value) {
        return rounded(value, 3);
    }

    public static String percent(double share) {
        return Math.round(100 * share) + " %";
    }

    /** A number that a file states, to six figures. */
    public static String number(double value) {
        return rounded(value, 6);
    }

    private static String rounded(double value, int figures) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(figures))
                        .stripTrailingZeros()
                        .toPlainString()
                : String.valueOf(value);
    }

    public static String numbers(Collection<? extends Number> values) {
        return values.stream().limit(16).map(v -> number(v.doubleValue())).collect(Collectors.joining(", "))
                + (values.size() > 16 ? ", ..." : "");
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Text from a file, made short and free of control characters. */
    public static String quoted(String text) {
        String plain = text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
        return '"' + (plain.length() > 60 ? plain.substring(0, 60) + "..." : plain) + '"';
    }
}
