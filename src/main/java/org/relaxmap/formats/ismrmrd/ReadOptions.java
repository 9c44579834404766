package org.relaxmap.formats.ismrmrd;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a scan where its files are silent, ambiguous or wrong. Null leaves a value to the files. Each
 * component has the name of its option in JSON, where the constants are written in lower case.
 *
 * @param flipAnglesDeg one for each flip angle, in the order of the files and then of the counter
 * @param echoTimesMs one for each echo, or for each echo of each flip angle in turn
 * @param repetitionTimeMs one value, or one for each flip angle
 * @param group the HDF5 group that holds the scan
 * @param flipAngleCounter the counter that tells flip angles apart; records that differ in another are averaged
 * @param timeUnit the unit of TR and TE in the header
 * @param bipolar whether every second echo was read in reverse, for files that do not flag it
 * @param kspaceCentre the values of the two phase-encoding counters at k = 0
 */
public record ReadOptions(
        @Nullable List<Double> flipAnglesDeg,
        @Nullable List<Double> echoTimesMs,
        @Nullable List<Double> repetitionTimeMs,
        @Nullable String group,
        @Nullable FlipAngleCounter flipAngleCounter,
        @Nullable TimeUnit timeUnit,
        @Nullable FourierSign fourierSign,
        @Nullable Boolean bipolar,
        @Nullable List<Integer> kspaceCentre) {
    public static final ReadOptions NONE = new ReadOptions(null, null, null, null, null, null, null, null, null);

    /** {@code NONE}: each file holds one flip angle. */
    public enum FlipAngleCounter {
        SET,
        REPETITION,
        PHASE,
        SEGMENT,
        AVERAGE,
        USER0,
        USER1,
        USER2,
        USER3,
        USER4,
        USER5,
        USER6,
        USER7,
        NONE
    }

    public enum TimeUnit {
        S,
        MS,
        US
    }

    /** {@code STANDARD}: the image is the inverse transform of the samples. {@code OPPOSITE}: of their conjugates. */
    public enum FourierSign {
        STANDARD,
        OPPOSITE
    }
}
