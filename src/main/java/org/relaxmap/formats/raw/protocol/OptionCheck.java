package org.relaxmap.formats.raw.protocol;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.FindingKind;

/**
 * Compares the protocol that the options give with what the headers state, where they state it soundly. An option wins,
 * but one that contradicts the headers is far more often a slip than a correction.
 *
 * @param stated in the order of the files and counters; NaN where a header is silent
 * @param used likewise
 */
public record OptionCheck(List<Double> stated, List<Double> used, String what, String option) {
    /** Rounding stays below this share. */
    private static final double UNLIKE = 0.02;

    public static void compareTimes(List<Double> stated, List<Double> used, String what, String option, Notes notes) {
        new OptionCheck(stated, used, what, option).report(false, notes);
    }

    /** One factor on all the angles is a calibration, or mends their unit. Any other change is doubted. */
    public static void compareAngles(List<Double> stated, List<Double> used, Notes notes) {
        var check = new OptionCheck(stated, used, "flip angles", "flipAnglesDeg");
        var factors =
                check.known().mapToDouble(i -> used.get(i) / stated.get(i)).summaryStatistics();
        check.report(factors.getCount() < used.size() || isLess(factors.getMin(), factors.getMax()), notes);
    }

    private void report(boolean doubtAnyChange, Notes notes) {
        String values = "The option " + option + " gives the " + what + " as " + Notes.numbers(used)
                + ", but the header states " + Notes.numbers(stated).replace("NaN", "none") + " for the same records";
        String wrongUnless = " The option was used, so the maps are wrong unless the header is.";
        if (known().anyMatch(i ->
                known().anyMatch(j -> isLess(stated.get(i), stated.get(j)) && isLess(used.get(j), used.get(i))))) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_HEADER,
                    values + ", which is another order." + wrongUnless
                            + " Its values follow the order of the files and of their counters: reorder it, or leave it out.");
        } else if (isPlaceholder() || known().noneMatch(i -> differ(stated.get(i), used.get(i)))) {
            return;
        } else if (doubtAnyChange) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_HEADER,
                    values + "." + wrongUnless + " It need only list the angles that no header states.");
        } else {
            notes.warn(FindingKind.OPTION_OVERRIDES_HEADER, values + ". The option was used.");
        }
    }

    private IntStream known() {
        return IntStream.range(0, used.size()).filter(i -> stated.get(i) > 0);
    }

    /** Some converters give every run the first one's value. */
    private boolean isPlaceholder() {
        return known().mapToObj(stated::get).distinct().count() == 1
                && known().mapToObj(used::get).distinct().count() > 1;
    }

    /** A header's times may be in seconds or microseconds. */
    private static boolean differ(double stated, double used) {
        return DoubleStream.of(stated, stated * 1000, stated / 1000)
                .allMatch(value -> isLess(value, used) || isLess(used, value));
    }

    private static boolean isLess(double one, double other) {
        return one < other * (1 - UNLIKE);
    }
}
