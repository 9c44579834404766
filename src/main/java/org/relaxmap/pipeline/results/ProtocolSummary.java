package org.relaxmap.pipeline.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * A scan as the report and {@code inspect} describe it. What the files do not state is null, or absent from a list.
 *
 * @param repetitionTimeMs null also where the contrasts differ in it
 * @param coils 0 for images, which count as fully sampled
 */
public record ProtocolSummary(
        List<Double> flipAnglesDeg,
        List<Double> echoTimesMs,
        @Nullable Double repetitionTimeMs,
        List<SampledContrast> contrasts,
        List<Integer> matrix,
        List<Integer> encodedMatrix,
        List<Float> voxelSizeMm,
        int dimensions,
        int coils,
        double samplingRate,
        long noiseSamples,
        String fourierSign) {
    /** @param mtPulse true, or null and absent for a contrast without the pulse */
    public record SampledContrast(
            @Nullable Double flipAngleDeg,
            @Nullable Double repetitionTimeMs,
            @Nullable Double echoTimeMs,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Boolean mtPulse,

            int lines) {
        public Contrast asContrast() {
            return new Contrast(
                    Objects.requireNonNullElse(flipAngleDeg, Double.NaN),
                    Objects.requireNonNullElse(repetitionTimeMs, Double.NaN),
                    Objects.requireNonNullElse(echoTimeMs, Double.NaN),
                    Boolean.TRUE.equals(mtPulse));
        }
    }

    public static ProtocolSummary of(Acquisition scan, ReadOptions.FourierSign sign) {
        List<Contrast> contrasts = scan.protocol().contrasts();
        Shape shape = scan.geometry().shape();
        KSpace kspace = scan instanceof Scan raw ? raw.firstKSpace() : null;
        List<Sampling> samplings = kspace != null
                ? kspace.samplings()
                : Collections.nCopies(contrasts.size(), Sampling.full(shape.ny(), shape.nz()));
        NoiseCovariance noise = scan instanceof Scan raw ? raw.noise() : null;
        boolean oneTr =
                contrasts.stream().map(Contrast::repetitionTimeMs).distinct().count() == 1;
        Vec3 voxelMm = scan.geometry().voxelSizeMm();
        return new ProtocolSummary(
                distinct(contrasts, Contrast::flipAngleDeg),
                distinct(contrasts, Contrast::echoTimeMs),
                oneTr ? stated(contrasts.getFirst().repetitionTimeMs()) : null,
                IntStream.range(0, contrasts.size())
                        .mapToObj(i -> new SampledContrast(
                                stated(contrasts.get(i).flipAngleDeg()),
                                stated(contrasts.get(i).repetitionTimeMs()),
                                stated(contrasts.get(i).echoTimeMs()),
                                contrasts.get(i).mtPulse() ? true : null,
                                samplings.get(i).count()))
                        .toList(),
                sizes(shape),
                sizes(kspace != null ? kspace.shape() : shape),
                List.of((float) voxelMm.x(), (float) voxelMm.y(), (float) voxelMm.z()),
                scan.isSlab() ? 3 : 2,
                kspace != null ? kspace.coils() : 0,
                samplings.stream().mapToDouble(Sampling::rate).average().orElseThrow(),
                noise == null ? 0 : noise.samples(),
                sign.id());
    }

    private static List<Double> distinct(List<Contrast> contrasts, ToDoubleFunction<Contrast> value) {
        return contrasts.stream()
                .mapToDouble(value)
                .filter(Double::isFinite)
                .distinct()
                .boxed()
                .toList();
    }

    private static List<Integer> sizes(Shape shape) {
        return List.of(shape.nx(), shape.ny(), shape.nz());
    }

    static @Nullable Double stated(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
