package org.relaxmap.engine;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Records;
import org.relaxmap.mri.Spoiling;

/**
 * How to reconstruct. Null leaves a choice to the method. Start from {@link #of} and use the {@code with} methods.
 *
 * @param maxIterations 1 or more; for {@code grasp}, its rounds
 * @param waveletOrder the Daubechies order, 1 to 10, for {@code amp-pe}, {@code l1} and {@code grasp}
 * @param damping for {@code amp-pe}, the share of each update that is taken, above 0 and up to 1
 * @param l1Threshold for {@code l1}, the weight of the prior in noise standard deviations, above 0
 * @param virtualCoils how many compressed coils to keep, 1 or more
 * @param keepImages whether to return the magnitude images even when there are maps
 * @param threads never changes the result
 * @param corrections those that may be applied
 * @param keepPhase whether to return the phase of the images
 * @param prior for {@code amp-pe}
 * @param spoiling null to assume that it is ideal
 * @param whiteMatterPercent the proton density that white matter is scaled to
 * @param fieldStrengthT of the scanner, where it is known
 * @param ageYears of the patient, where it is known
 * @param b1IsProfileOnly whether the B1 that is given holds a slab profile, and no measured field
 * @param slabProfile the factor in that B1 that is the slab's profile, for each partition of the maps; empty if it is not known
 */
public record Settings(
        Method method,
        @Nullable Integer maxIterations,
        @Nullable Integer waveletOrder,
        @Nullable Double damping,
        @Nullable Double l1Threshold,
        @Nullable Integer virtualCoils,
        boolean keepImages,
        int threads,
        Set<Correction> corrections,
        boolean keepPhase,
        @Nullable Prior prior,
        @Nullable Spoiling spoiling,
        @Nullable Double whiteMatterPercent,
        @Nullable Double fieldStrengthT,
        @Nullable Double ageYears,
        boolean b1IsProfileOnly,
        List<Double> slabProfile) {
    public Settings {
        Set<Correction> ordered = EnumSet.noneOf(Correction.class);
        ordered.addAll(corrections);
        corrections = Collections.unmodifiableSet(ordered);
    }

    public static Settings of(Method method) {
        return new Settings(
                method,
                null,
                null,
                null,
                null,
                null,
                false,
                Runtime.getRuntime().availableProcessors(),
                EnumSet.allOf(Correction.class),
                false,
                null,
                null,
                null,
                null,
                null,
                false,
                List.of());
    }

    public Settings withMethod(Method value) {
        return with("method", value);
    }

    public Settings withMaxIterations(@Nullable Integer value) {
        return with("maxIterations", value);
    }

    public Settings withWaveletOrder(@Nullable Integer value) {
        return with("waveletOrder", value);
    }

    public Settings withDamping(@Nullable Double value) {
        return with("damping", value);
    }

    public Settings withL1Threshold(@Nullable Double value) {
        return with("l1Threshold", value);
    }

    public Settings withVirtualCoils(@Nullable Integer value) {
        return with("virtualCoils", value);
    }

    public Settings withKeepImages(boolean value) {
        return with("keepImages", value);
    }

    public Settings withThreads(int value) {
        return with("threads", value);
    }

    public Settings withCorrections(Set<Correction> value) {
        return with("corrections", value);
    }

    public Settings withKeepPhase(boolean value) {
        return with("keepPhase", value);
    }

    public Settings withPrior(@Nullable Prior value) {
        return with("prior", value);
    }

    public Settings withSpoiling(@Nullable Spoiling value) {
        return with("spoiling", value);
    }

    public Settings withWhiteMatterPercent(@Nullable Double value) {
        return with("whiteMatterPercent", value);
    }

    public Settings withFieldStrengthT(@Nullable Double value) {
        return with("fieldStrengthT", value);
    }

    public Settings withAgeYears(@Nullable Double value) {
        return with("ageYears", value);
    }

    public Settings withB1IsProfileOnly(boolean value) {
        return with("b1IsProfileOnly", value);
    }

    public Settings withSlabProfile(List<Double> value) {
        return with("slabProfile", List.copyOf(value));
    }

    private Settings with(String component, @Nullable Object value) {
        return Records.with(Settings.class, this, component, value);
    }
}
