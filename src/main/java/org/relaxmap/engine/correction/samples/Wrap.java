package org.relaxmap.engine.correction.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.engine.coils.Centre;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * A head that wraps around the edge of the field of view, with air in the middle, has a ramp of phase in its samples.
 * Some converters leave a sign that alternates from line to line, which is half a field of view and is undone exactly.
 * Any other shift is only reported, since the samples do not say where the head truly lay.
 *
 * @param axes those along which it wraps
 */
public record Wrap(List<Profile> axes) implements Remedy<Scan> {
    /** A profile's points, of which the first lies on the edge. */
    private static final int POINTS = 48;

    /** The samples around the centre that make a profile, along the two other axes. */
    private static final int ACROSS = 8;

    /** Of a profile's peak. A nose that folds in stays below the first, and the dim middle of a head above the second. */
    private static final double MIN_EDGE = 0.4;

    private static final double MAX_AIR = 0.25;

    /** Air this near the least of the profile is as empty as it. */
    private static final double AS_EMPTY = 0.07;

    /** The share of the head that lies on the wrong side. */
    private static final Harm WRAPPED = new Harm(0, 0.05);

    /** The head's amplitude along ky or kz, with a peak of 1. */
    record Profile(boolean alongZ, double fieldMm, double[] values) {
        boolean wraps() {
            return values[0] > MIN_EDGE && StatUtils.min(values) < Math.min(MAX_AIR, values[0] / 2);
        }

        boolean isHalf() {
            return values[POINTS / 2] < StatUtils.min(values) + AS_EMPTY;
        }

        Finding finding() {
            String seen = "The head wraps around the edge of the field of view along the "
                    + (alongZ ? "partitions" : "phase encoding") + ", with air in the middle. ";
            if (isHalf()) {
                return new Finding(
                                FindingKind.HEAD_WRAPS,
                                Severity.CAUTION,
                                seen
                                        + "The samples' sign alternates from line to line, as some converters leave it. That was undone; check the maps' position against another image.",
                                true,
                                Map.of())
                        .with("shiftMm", fieldMm / 2);
            }
            int air = IntStream.range(0, POINTS)
                    .reduce((a, b) -> values[b] < values[a] ? b : a)
                    .orElseThrow();
            double share = StatUtils.sum(values, 0, air) / StatUtils.sum(values);
            double shiftMm = fieldMm * Math.min(air, POINTS - air) / POINTS;
            String detail = seen
                    + String.format(
                            Locale.ROOT,
                            "It lies about %.0f mm off centre, so the maps are misplaced and a B1 map does not fit them. Have the converter apply the field of view's offset to the samples, or centre the field of view on the head and repeat the scan.",
                            shiftMm);
            return Finding.of(FindingKind.HEAD_WRAPS, WRAPPED.of(Math.min(share, 1 - share)), detail)
                    .with("shiftMm", shiftMm);
        }
    }

    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        Slab slab = scan.middleSlab();
        return new Wrap(Stream.of(false, true)
                .map(alongZ -> profile(slab, alongZ))
                .filter(Profile::wraps)
                .toList());
    }

    /** From the fully sampled centre of k-space, so that it has no ghosts. */
    private static Profile profile(Slab slab, boolean alongZ) {
        Centre centre = Centre.of(slab);
        KSpace kspace = centre.sources().getFirst().kspace();
        Shape shape = kspace.shape();
        int length = Math.min(POINTS, alongZ ? centre.width() : centre.height());
        int breadth = Math.min(ACROSS, alongZ ? centre.height() : centre.width());
        double[] power = new double[POINTS];
        for (int b = 0; b < breadth; b++) {
            List<float[]> lines = new ArrayList<>();
            for (int k = 0; k < length; k++) {
                int ky = centre.firstKy() + (alongZ ? (centre.height() - breadth) / 2 + b : k);
                int kz = centre.firstKz() + (alongZ ? k : (centre.width() - breadth) / 2 + b);
                lines.add(new ContrastLine(centre.sources().getFirst().contrast(), ky, kz).read(kspace));
            }
            addPower(lines, shape.nx(), power);
        }
        double peak = StatUtils.max(power);
        Vec3 voxelMm = slab.encoded().voxelSizeMm();
        return new Profile(
                alongZ,
                alongZ ? shape.nz() * voxelMm.z() : shape.ny() * voxelMm.y(),
                Arrays.stream(power).map(value -> Math.sqrt(value / peak)).toArray());
    }

    /** Transforms across neighbouring lines, under a window, for each coil's central samples. */
    private static void addPower(List<float[]> lines, int nx, double[] power) {
        var fft = new CentredFft(POINTS);
        int width = Math.min(nx, 2 * ACROSS);
        for (int coil = 0; coil < lines.getFirst().length / (2 * nx); coil++) {
            for (int kx = (nx - width) / 2; kx < (nx + width) / 2; kx++) {
                float[] column = new float[2 * POINTS];
                for (int i = 0; i < 2 * lines.size(); i++) {
                    int k = i / 2;
                    column[i] = (float) Math.sin(Math.PI * (k + 1) / (lines.size() + 1))
                            * lines.get(k)[2 * (coil * nx + kx) + i % 2];
                }
                fft.transform(column, 0, column, 0, true);
                Energy.addByPosition(column, power);
            }
        }
    }

    @Override
    public Scan applyTo(Scan scan) {
        if (axes.stream().noneMatch(Profile::isHalf)) {
            return scan;
        }
        return scan.withSlabs(slab -> slab.withKSpace(unchopped(slab.kspace())).withReference(this::unchopped));
    }

    private KSpace unchopped(KSpace kspace) {
        Shape shape = kspace.shape();
        List<Profile> halves = axes.stream().filter(Profile::isHalf).toList();
        return new EditedKSpace(kspace, (_, ky, kz, samples) -> {
            int steps = halves.stream()
                    .mapToInt(axis -> axis.alongZ ? kz - shape.nz() / 2 : ky - shape.ny() / 2)
                    .sum();
            for (int i = 0; steps % 2 != 0 && i < kspace.lineLength(); i++) {
                samples[i] = -samples[i];
            }
        });
    }

    @Override
    public List<Finding> findings(boolean applied) {
        return axes.stream().map(Profile::finding).toList();
    }
}
