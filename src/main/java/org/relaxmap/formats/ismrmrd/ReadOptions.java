package org.relaxmap.formats.ismrmrd;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.ismrmrd.protocol.TimeUnits;
import org.relaxmap.formats.ismrmrd.records.Counter;
import org.relaxmap.formats.ismrmrd.records.HeaderTimeUnit;
import org.relaxmap.formats.ismrmrd.records.Overrides;
import org.relaxmap.mri.BadInputException;

/**
 * What the user says of a scan where its files are silent, ambiguous or wrong. Null leaves a value to the files. Each
 * component has the name of its option in JSON, where the constants are written in lower case. Start from
 * {@link #NONE} and use the {@code with} methods, as components may be added.
 *
 * @param flipAnglesDeg one for each flip angle, in the order of the files and then of the counter
 * @param echoTimesMs one for each echo, or for each echo of each flip angle in turn
 * @param repetitionTimeMs one value, or one for each flip angle
 * @param group the HDF5 group that holds the scan
 * @param flipAngleCounter the counter that tells flip angles apart; records that differ in another are averaged
 * @param timeUnit the unit of TR and TE in the header
 * @param bipolar whether every second echo was read in reverse, for files that do not flag it
 * @param kspaceCentre the values of the two phase-encoding counters at k = 0
 * @param echoCounter the counter that tells echoes apart
 * @param thirdAxis what the counter that runs along z holds, be it {@code slice} or {@code kspace_encode_step_2}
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
        @Nullable List<Integer> kspaceCentre,
        @Nullable EchoCounter echoCounter,
        @Nullable ThirdAxis thirdAxis) {

    public static final ReadOptions NONE = new ReadOptions(null, null, null, null, null, null, null, null, null);

    /** @throws BadInputException if a value is impossible for any scan */
    public ReadOptions {
        require(flipAnglesDeg, "flipAnglesDeg", "angles in degrees, above 0 and below 180", 180, 0);
        boolean msConfirmed = timeUnit == TimeUnit.MS;
        require(
                echoTimesMs,
                "echoTimesMs",
                "positive times in milliseconds, not seconds",
                1e4,
                msConfirmed ? 0 : TimeUnits.MIN_TE_MS);
        require(
                repetitionTimeMs,
                "repetitionTimeMs",
                "a positive time in milliseconds, not seconds",
                1e5,
                msConfirmed ? 0 : TimeUnits.MIN_TR_MS);
        if (echoCounter != null
                && flipAngleCounter != null
                && echoCounter.name().equals(flipAngleCounter.name())) {
            throw new BadInputException(
                    "The options echoCounter and flipAngleCounter name the same counter. Name one for each.");
        }
        if (kspaceCentre != null
                && (kspaceCentre.isEmpty()
                        || kspaceCentre.size() > 2
                        || kspaceCentre.stream().anyMatch(line -> line == null || line < 0))) {
            throw new BadInputException("The option kspaceCentre takes the centre line and, for 3-D, the centre "
                    + "partition, as the records number them: [116, 48].");
        }
    }

    public ReadOptions(
            @Nullable List<Double> flipAnglesDeg,
            @Nullable List<Double> echoTimesMs,
            @Nullable List<Double> repetitionTimeMs,
            @Nullable String group,
            @Nullable FlipAngleCounter flipAngleCounter,
            @Nullable TimeUnit timeUnit,
            @Nullable FourierSign fourierSign,
            @Nullable Boolean bipolar,
            @Nullable List<Integer> kspaceCentre) {
        this(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                null,
                null);
    }

    public ReadOptions withFlipAnglesDeg(@Nullable List<Double> value) {
        return new ReadOptions(
                value,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withEchoTimesMs(@Nullable List<Double> value) {
        return new ReadOptions(
                flipAnglesDeg,
                value,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withRepetitionTimeMs(@Nullable List<Double> value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                value,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withGroup(@Nullable String value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                value,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withFlipAngleCounter(@Nullable FlipAngleCounter value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                value,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withTimeUnit(@Nullable TimeUnit value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                value,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withFourierSign(@Nullable FourierSign value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                value,
                bipolar,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withBipolar(@Nullable Boolean value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                value,
                kspaceCentre,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withKspaceCentre(@Nullable List<Integer> value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                value,
                echoCounter,
                thirdAxis);
    }

    public ReadOptions withEchoCounter(@Nullable EchoCounter value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                value,
                thirdAxis);
    }

    public ReadOptions withThirdAxis(@Nullable ThirdAxis value) {
        return new ReadOptions(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                group,
                flipAngleCounter,
                timeUnit,
                fourierSign,
                bipolar,
                kspaceCentre,
                echoCounter,
                value);
    }

    Overrides overrides() {
        Counter echoes = echoCounter == null ? null : Counter.valueOf(echoCounter.name());
        Counter flips = switch (flipAngleCounter) {
            case NONE -> null;
            case SLICE -> Counter.SET;
            case CONTRAST -> Objects.requireNonNullElse(echoes, Counter.CONTRAST);
            case null -> null;
            default -> Counter.valueOf(flipAngleCounter.name());
        };
        return new Overrides(
                flipAnglesDeg,
                echoTimesMs,
                repetitionTimeMs,
                flipAngleCounter != null,
                flips,
                timeUnit == null ? null : HeaderTimeUnit.valueOf(timeUnit.name()),
                bipolar,
                kspaceCentre,
                flipAngleCounter == FlipAngleCounter.SLICE,
                echoes,
                thirdAxis == null ? null : thirdAxis == ThirdAxis.PARTITIONS);
    }

    private static void require(
            @Nullable List<Double> values, String option, String what, double below, double leastLargest) {
        if (values != null
                && !(values.stream().allMatch(value -> value != null && value > 0 && value < below)
                        && values.stream().anyMatch(value -> value >= leastLargest))) {
            throw new BadInputException("The option " + option + " takes " + what + ".");
        }
    }

    /** {@code NONE}: each file holds one flip angle. */
    public enum FlipAngleCounter {
        SET,
        REPETITION,
        PHASE,
        SEGMENT,
        AVERAGE,
        CONTRAST,
        USER0,
        USER1,
        USER2,
        USER3,
        USER4,
        USER5,
        USER6,
        USER7,
        NONE,
        SLICE
    }

    public enum EchoCounter {
        CONTRAST,
        SET,
        REPETITION,
        PHASE,
        SEGMENT,
        AVERAGE,
        SLICE,
        USER0,
        USER1,
        USER2,
        USER3,
        USER4,
        USER5,
        USER6,
        USER7
    }

    /** {@code PARTITIONS}: lines of a 3-D k-space. {@code SLICES}: 2-D slices, or a slab that was transformed along z. */
    public enum ThirdAxis {
        PARTITIONS,
        SLICES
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
