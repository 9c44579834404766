package org.relaxmap.formats.raw;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Named;

/**
 * What the user says of a scan where its files are silent, ambiguous or wrong. Null leaves a value to the files. Each
 * component has the name of its option.
 *
 * @param flipAnglesDeg one for each flip angle, or for each that no header states, in the order of the files and then of the counter
 * @param echoTimesMs one for each echo, or for each echo of each flip angle in turn
 * @param repetitionTimeMs one value, or one for each flip angle
 * @param group the HDF5 group that holds the scan
 * @param namesFlipCounter whether the user has said which counter holds the flip angle, or that none does
 * @param flipAngleCounter the counter that tells flip angles apart; records that differ in another are averaged
 * @param timeUnit the unit of TR and TE in the header
 * @param bipolar whether every second echo was read in reverse, for files that do not flag it
 * @param kspaceCentre the values of the two phase-encoding counters at k = 0
 * @param thirdAxis what the counter that runs along z holds, be it {@code slice} or {@code kspace_encode_step_2}
 * @param mtPulse whether each run has a magnetisation-transfer pulse, in the order of the files and then of the counter
 */
public record ReadOptions(
        @Nullable List<Double> flipAnglesDeg,
        @Nullable List<Double> echoTimesMs,
        @Nullable List<Double> repetitionTimeMs,
        @Nullable String group,
        boolean namesFlipCounter,
        @Nullable Counter flipAngleCounter,
        @Nullable TimeUnit timeUnit,
        @Nullable FourierSign fourierSign,
        @Nullable Boolean bipolar,
        @Nullable List<Integer> kspaceCentre,
        @Nullable Counter echoCounter,
        @Nullable ThirdAxis thirdAxis,
        @Nullable List<Boolean> mtPulse) {
    public static final ReadOptions NONE =
            new ReadOptions(null, null, null, null, false, null, null, null, null, null, null, null, null);

    /** No Cartesian gradient echo has a shorter TR, or all its echoes earlier. Such times are in seconds. */
    public static final double MIN_TR_MS = 1;

    public static final double MIN_TE_MS = 0.2;

    /** {@code PARTITIONS}: lines of a 3-D k-space. {@code SLICES}: 2-D slices, or a slab that was transformed along z. */
    public enum ThirdAxis implements Named {
        PARTITIONS,
        SLICES
    }

    public enum TimeUnit implements Named {
        S,
        MS,
        US
    }

    /** {@code STANDARD}: the image is the inverse transform of the samples. {@code OPPOSITE}: of their conjugates. */
    public enum FourierSign implements Named {
        STANDARD,
        OPPOSITE
    }

    /** @throws BadInputException if a value is impossible for any scan */
    public ReadOptions {
        require(flipAnglesDeg, "flipAnglesDeg", "angles in degrees, above 0 and below 180", 180, 0);
        boolean msConfirmed = timeUnit == TimeUnit.MS;
        require(
                echoTimesMs,
                "echoTimesMs",
                "positive times in milliseconds, not seconds",
                1e4,
                msConfirmed ? 0 : MIN_TE_MS);
        require(
                repetitionTimeMs,
                "repetitionTimeMs",
                "a positive time in milliseconds, not seconds",
                1e5,
                msConfirmed ? 0 : MIN_TR_MS);
        if (echoCounter != null && echoCounter == flipAngleCounter) {
            throw new BadInputException(
                    "The options echoCounter and flipAngleCounter name the same counter. Name one for each.");
        }
        if (kspaceCentre != null && (kspaceCentre.isEmpty() || kspaceCentre.size() > 2)) {
            throw new BadInputException("The option kspaceCentre takes the centre line and, for 3-D, the centre "
                    + "partition, as the records number them: [116, 48].");
        }
    }

    private static void require(
            @Nullable List<Double> values, String option, String what, double below, double leastLargest) {
        if (values != null
                && !(values.stream().allMatch(value -> value > 0 && value < below)
                        && values.stream().anyMatch(value -> value >= leastLargest))) {
            throw new BadInputException("The option " + option + " takes " + what + ".");
        }
    }

    /** Where the named flip angles lie once echoes have been moved to {@code contrast}, and they out of {@code slice}. */
    public @Nullable Counter flipCounter() {
        if (flipAngleCounter == Counter.SLICE) {
            return Counter.SET;
        }
        return flipAngleCounter == Counter.CONTRAST && echoCounter != null ? echoCounter : flipAngleCounter;
    }
}
