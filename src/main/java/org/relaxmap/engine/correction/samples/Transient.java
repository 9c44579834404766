package org.relaxmap.engine.correction.samples;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.Shape;

/**
 * A run without dummy scans starts from relaxed tissue, so its first lines are too bright, the more so the larger its
 * flip angle. Its ratio to the run of the smallest angle depends on the tissue too, but that goes with the distance
 * from the centre of k-space. So its first lines are compared with later ones in shells of equal distance.
 */
public final class Transient {
    /** It sets how many lines count as the first. */
    private static final double TYPICAL_T1_MS = 1200;

    /** In time constants of the approach. */
    private static final int LATE_FROM = 2;

    private static final int LATE_TO = 5;

    private static final int SHELLS = 24;
    private static final int MIN_SHELLS = 3;

    /** In power. A shell with less signal tells of the noise alone. */
    private static final double ABOVE_NOISE = 1.7;

    /** Standard errors, and the ratio that the head's own lopsidedness stays below. */
    private static final double SIGNIFICANT = 3;

    private static final double MIN_RATIO = 1.2;

    /** The excess of the first lines, times their share of the run's amplitude. */
    private static final Harm EXCESS = new Harm(0.02, 0.15);

    private final KSpace kspace;
    private final Vec3 voxelMm;
    private final ScanClock clock;
    private final TimedRun reference;

    private Transient(Slab slab, ScanClock clock) {
        kspace = slab.kspace();
        voxelMm = slab.encoded().voxelSizeMm();
        this.clock = clock;
        reference = Collections.min(
                clock.runs(), Comparator.comparingDouble(run -> run.excitation().flipAngleDeg()));
    }

    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        Slab slab = scan.middleSlab();
        var clock = new ScanClock(scan.protocol(), slab.kspace());
        if (!clock.timed() || !scan.protocol().maps().contains(MapKind.T1)) {
            return Remedy.none();
        }
        var search = new Transient(slab, clock);
        return Remedy.reporting(clock.runs().stream()
                .flatMap(run -> search.finding(run).stream())
                .max(Comparator.comparing(Finding::severity)
                        .thenComparing(finding -> finding.figures().getOrDefault("brightnessRatio", 0.0)))
                .map(List::of)
                .orElse(List.of()));
    }

    private Optional<Finding> finding(TimedRun run) {
        Excitation pulse = run.excitation();
        double kept =
                Math.exp(-pulse.repetitionTimeMs() / TYPICAL_T1_MS) * Math.cos(Math.toRadians(pulse.flipAngleDeg()));
        int shots = (int) Math.ceil(1 / (1 - kept));
        int[] first = shared(run, 0, shots);
        double[] excess = Arrays.stream(MathArrays.ebeSubtract(
                        logRatios(run, first), logRatios(run, shared(run, LATE_FROM * shots, LATE_TO * shots))))
                .filter(Double::isFinite)
                .toArray();
        double mean = StatUtils.mean(excess);
        if (excess.length < MIN_SHELLS
                || mean
                        < Math.max(
                                Math.log(MIN_RATIO),
                                SIGNIFICANT * Math.sqrt(StatUtils.variance(excess) / excess.length))) {
            return Optional.empty();
        }
        int contrast = run.firstContrast();
        double share = Math.sqrt(energy(contrast, first) / energy(contrast, clock.lines(contrast)));
        String detail = String.format(
                Locale.ROOT,
                "The first lines of %s are %.1f times too bright, so the signal was not yet in its steady state. Where they lie near the centre of k-space, T1 comes out too short. Add a few seconds of dummy scans before each run, and repeat the scan.",
                run.name(),
                Math.exp(mean));
        return Optional.of(
                Finding.of(FindingKind.NO_STEADY_STATE, EXCESS.ofUncorrected(Math.expm1(mean) * share), detail)
                        .with("brightnessRatio", Math.exp(mean)));
    }

    /** Of a run's lines between two places in time, those that the reference has too. */
    private int[] shared(TimedRun run, int from, int to) {
        Sampling other = kspace.samplings().get(reference.firstContrast());
        return Arrays.stream(clock.lines(run.firstContrast()))
                .limit(to)
                .skip(from)
                .filter(line -> other.has(line / other.nz(), line % other.nz()))
                .toArray();
    }

    /** In each shell, of the run's amplitude over the reference's. Not finite where either has too little signal. */
    private double[] logRatios(TimedRun run, int[] lines) {
        double[] ratios =
                MathArrays.ebeDivide(signal(run.firstContrast(), lines), signal(reference.firstContrast(), lines));
        return Arrays.stream(ratios).map(ratio -> Math.log(ratio) / 2).toArray();
    }

    /** The mean power in each shell, less the noise's. */
    private double[] signal(int contrast, int[] lines) {
        Shape shape = kspace.shape();
        double[] sums = new double[SHELLS];
        double[] counts = new double[SHELLS];
        for (int line : lines) {
            double[] power = power(contrast, line);
            double across = Math.hypot(
                    cyclesPerMm(line / shape.nz(), shape.ny(), voxelMm.y()),
                    cyclesPerMm(line % shape.nz(), shape.nz(), voxelMm.z()));
            for (int kx = 0; kx < shape.nx(); kx++) {
                int shell =
                        (int) (Math.hypot(across, cyclesPerMm(kx, shape.nx(), voxelMm.x())) * shape.ny() * voxelMm.y());
                if (shell < SHELLS) {
                    sums[shell] += power[kx];
                    counts[shell]++;
                }
            }
        }
        ContrastLine outermost = ContrastLine.outwards(kspace, contrast).getLast();
        double noise = StatUtils.mean(power(contrast, outermost.ky() * shape.nz() + outermost.kz()));
        return Arrays.stream(MathArrays.ebeDivide(sums, counts))
                .map(mean -> mean > ABOVE_NOISE * noise ? mean - noise : Double.NaN)
                .toArray();
    }

    private static double cyclesPerMm(int k, int length, double voxelMm) {
        int fromCentre = k - length / 2;
        return fromCentre / (length * voxelMm);
    }

    private double energy(int contrast, int[] lines) {
        return Arrays.stream(lines)
                .mapToDouble(line -> StatUtils.sum(power(contrast, line)))
                .sum();
    }

    /** Of each sample of a line, summed over the coils. */
    private double[] power(int contrast, int line) {
        Shape shape = kspace.shape();
        float[] samples = new ContrastLine(contrast, line / shape.nz(), line % shape.nz()).read(kspace);
        return Energy.addByPosition(samples, new double[shape.nx()]);
    }
}
