package org.relaxmap.engine.correction.samples;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * A narrow-band source in the scanner room draws a zipper: it raises the floor of every line at one read-out position.
 * Anatomy may stand out from its neighbours in the outer lines too, but is not the same further in.
 */
public final class Interference {
    private static final int LINES = 96;

    /** Positions on each side, whose median is the floor. */
    private static final int REACH = 8;

    /** In power. Where a slice has little noise, its anatomy reaches more than half of this. */
    private static final double ABOVE_FLOOR = 4;

    /** The factor between a peak's heights in the outermost lines and in those half-way out. */
    private static final double MAX_CHANGE = 1.7;

    /** The source's power over that of the floor in all the positions that the maps show. */
    private static final Harm ADDED = new Harm(0.15, 0.9);

    private record Zipper(TimedRun run, double fromCentreMm, double ratio, double share) {}

    private Interference() {}

    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        Slab slab = scan.middleSlab();
        Geometry shown = Grids.solved(scan, slab);
        return Remedy.reporting(new ScanClock(scan.protocol(), slab.kspace())
                .runs().stream()
                        .flatMap(run -> loudest(slab.kspace(), run, shown).stream())
                        .max(Comparator.comparingDouble(Zipper::share))
                        .map(zipper -> List.of(finding(zipper)))
                        .orElse(List.of()));
    }

    private static Optional<Zipper> loudest(KSpace kspace, TimedRun run, Geometry shown) {
        List<ContrastLine> outer = lines(kspace, run, 1);
        if (outer.size() < LINES / 4) {
            return Optional.empty();
        }
        double[] power = spectrum(kspace, outer);
        double[] further = spectrum(kspace, lines(kspace, run, 0.5));
        double[] floor = floor(power);
        double[] peaksFurther = MathArrays.ebeSubtract(further, floor(further));
        int planes = shown.shape().nx();
        int centre = power.length / 2;
        int first = centre - planes / 2;
        int[] raised = IntStream.range(first, first + planes)
                .filter(x -> floor[x] > 0 && power[x] > ABOVE_FLOOR * floor[x])
                .filter(x -> Math.abs(Math.log(peaksFurther[x] / (power[x] - floor[x]))) < Math.log(MAX_CHANGE))
                .toArray();
        double share =
                Arrays.stream(raised).mapToDouble(x -> power[x] / floor[x] - 1).sum() / planes;
        return Arrays.stream(raised)
                .boxed()
                .max(Comparator.comparingDouble(x -> power[x]))
                .map(x -> new Zipper(
                        run, Math.abs(x - centre) * shown.voxelSizeMm().x(), power[x] / floor[x], share));
    }

    private static double[] floor(double[] power) {
        return IntStream.range(0, power.length)
                .mapToDouble(x -> new Median()
                        .evaluate(Arrays.copyOfRange(
                                power, Math.max(0, x - REACH), Math.min(power.length, x + REACH + 1))))
                .toArray();
    }

    /** Of all echoes, those just within this share of the lines, counted from the centre. */
    private static List<ContrastLine> lines(KSpace kspace, TimedRun run, double share) {
        int each = Math.ceilDiv(LINES, run.contrasts().length);
        return Arrays.stream(run.contrasts())
                .mapToObj(contrast -> ContrastLine.outwards(kspace, contrast))
                .flatMap(all -> all.subList(0, (int) (share * all.size())).reversed().stream()
                        .limit(Math.min(each, all.size() / 4)))
                .toList();
    }

    /** The power at each read-out position, summed over lines and coils. */
    private static double[] spectrum(KSpace kspace, List<ContrastLine> lines) {
        int nx = kspace.shape().nx();
        var fft = new CentredFft(nx);
        double[] power = new double[nx];
        for (ContrastLine line : lines) {
            float[] samples = line.read(kspace);
            fft.transformAxis(samples, 1, true);
            Energy.addByPosition(samples, power);
        }
        return power;
    }

    private static Finding finding(Zipper zipper) {
        String detail = String.format(
                Locale.ROOT,
                "Narrow-band interference draws a stripe across the maps, %.0f mm from the centre along the read-out. In %s it is %.1f times the noise there. Close the scanner room's door, switch off or remove the devices in it, and repeat the scan.",
                zipper.fromCentreMm,
                zipper.run.name(),
                Math.sqrt(zipper.ratio));
        return Finding.of(FindingKind.INTERFERENCE, ADDED.ofUncorrected(zipper.share), detail)
                .with("fromCentreMm", zipper.fromCentreMm)
                .with("noiseRatio", Math.sqrt(zipper.ratio))
                .with("addedPercent", 100 * zipper.share);
    }
}
