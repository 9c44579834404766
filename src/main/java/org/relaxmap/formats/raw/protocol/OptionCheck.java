package org.relaxmap.formats.raw.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.FindingKind;

/**
 * Compares the protocol that the options give with what the headers state, where they state it soundly. An option wins,
 * but one that contradicts the headers' order is far more often a slip than a correction.
 */
final class OptionCheck {
    /** Options often give a calibrated value for a nominal one. */
    private static final double UNLIKE = 0.02;

    private OptionCheck() {}

    /**
     * @param stated in the order of the files and counters; NaN where a header is silent
     * @param used likewise
     */
    static void compare(List<Double> stated, List<Double> used, String what, String option, Notes notes) {
        int[] known =
                IntStream.range(0, used.size()).filter(i -> stated.get(i) > 0).toArray();
        String values = " gives the " + what + " as " + Notes.numbers(used) + ", but the header" + " states "
                + Notes.numbers(stated) + " for the same records";
        if (Arrays.stream(known)
                .anyMatch(i -> Arrays.stream(known)
                        .anyMatch(j -> isLess(stated.get(i), stated.get(j)) && isLess(used.get(j), used.get(i))))) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_HEADER,
                    "The option " + option + values + ", which is another order. The option"
                            + " was used, so the maps are wrong unless the header is. Its values follow the order of the files "
                            + "and of their counters: reorder it, or leave it out.");
        } else if (known.length == used.size()
                && stated.stream().distinct().count()
                        >= used.stream().distinct().count()
                && Arrays.stream(known).anyMatch(i -> differ(stated.get(i), used.get(i)))) {
            notes.warn(FindingKind.OPTION_OVERRIDES_HEADER, "The option " + option + values + ". The option was used.");
        }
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
