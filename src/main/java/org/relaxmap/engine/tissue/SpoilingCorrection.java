package org.relaxmap.engine.tissue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.SteadyState;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.mri.signal.VoxelFit;
import org.relaxmap.numerics.Parallel;

/**
 * Takes T1 and proton density that were fitted as if spoiling were ideal to their true values. It simulates the
 * protocol over a table of T1 and B1, fits those signals as the voxels were fitted, and inverts the result (Preibisch
 * and Deichmann, MRM 61:125, 2009).
 */
public final class SpoilingCorrection implements Remedy<FittedMaps> {
    private static final double B1_STEP = 0.05;
    private static final int B1_NODES = 50;
    private static final int T1_NODES = 100;
    private static final double LOG_MIN_T1 = Math.log(Parameter.T1.min());
    private static final double LOG_T1_STEP = (Math.log(Parameter.T1.max()) - LOG_MIN_T1) / (T1_NODES - 1);

    private static final double TYPICAL_T1_SECONDS = 1.2;

    /** A correction of this share of T1 is itself uncertain by a few percent, as T2 differs between tissues. */
    private static final double MAX_SOUND = 0.15;

    /** What the true values are over the apparent ones, at each node of apparent T1. */
    private record Factors(double[] t1, double[] density) {}

    /** Keeps the maps that follow from T1 in step with it. */
    private interface Follower {
        void corrected(int voxel, float apparentT1, float apparentDensity);
    }

    private final Parallel parallel;
    private final Factors[] byB1 = new Factors[B1_NODES];

    public SpoilingCorrection(Parallel parallel, Protocol protocol, Spoiling spoiling) {
        this.parallel = parallel;
        parallel.forEach(B1_NODES, node -> byB1[node] = factors(protocol, spoiling, (node + 1) * B1_STEP));
    }

    public static Remedy<FittedMaps> measure(Compute compute, FittedMaps maps) {
        Spoiling spoiling = maps.spoiling();
        return spoiling != null && maps.values().keySet().containsAll(List.of(MapKind.T1, MapKind.PD))
                ? new SpoilingCorrection(compute.parallel(), maps.images().protocol(), spoiling)
                : Remedy.none();
    }

    @Override
    public FittedMaps applyTo(FittedMaps maps) {
        float[] t1 = Objects.requireNonNull(maps.values().get(MapKind.T1));
        float[] density = Objects.requireNonNull(maps.values().get(MapKind.PD));
        float[] b1 = maps.images().b1();
        Optional<Excitation> mtRun = maps.images().protocol().excitations().stream()
                .filter(Excitation::mtPulse)
                .findFirst();
        float[] mtPercent = maps.values().get(MapKind.MT_SATURATION);
        float[] r1 = Objects.requireNonNull(maps.values().get(MapKind.R1));
        apply(t1, density, b1, (i, apparentT1, apparentDensity) -> {
            r1[i] = 1 / t1[i];
            if (mtPercent != null && mtPercent[i] > 0) {
                // The MT run's signal stays what it was. Its angle is too small for spoiling to matter.
                Excitation run = mtRun.orElseThrow();
                double amplitude = SignalModel.recover(
                                run.flipAngleDeg(), run.repetitionTimeMs(), apparentT1, mtPercent[i] / 100.0, b1[i])
                        .amplitude();
                mtPercent[i] = (float)
                        (100 * SignalModel.saturation(run, amplitude * apparentDensity / density[i], t1[i], b1[i]));
            }
        });
        return maps;
    }

    @Override
    public List<Finding> findings(boolean applied) {
        return List.of(finding());
    }

    /** In place. A T1 at a limit of the fit is no measurement, and stays there. */
    public void apply(float[] t1Seconds, float[] density, float[] b1) {
        apply(t1Seconds, density, b1, (_, _, _) -> {});
    }

    private void apply(float[] t1Seconds, float[] density, float[] b1, Follower follower) {
        int chunk = 1 << 16;
        parallel.forEach(Math.ceilDiv(t1Seconds.length, chunk), c -> {
            for (int i = c * chunk; i < Math.min(t1Seconds.length, (c + 1L) * chunk); i++) {
                if (t1Seconds[i] > 1.001 * Parameter.T1.min() && t1Seconds[i] < 0.999 * Parameter.T1.max()) {
                    float apparentT1 = t1Seconds[i];
                    float apparentDensity = density[i];
                    correct(t1Seconds, density, b1[i], i);
                    follower.corrected(i, apparentT1, apparentDensity);
                }
            }
        });
    }

    public Finding finding() {
        float[] t1 = {(float) TYPICAL_T1_SECONDS};
        correct(t1, new float[1], 1, 0);
        double change = t1[0] / TYPICAL_T1_SECONDS - 1;
        boolean sound = Math.abs(change) <= MAX_SOUND;
        String detail = String.format(
                        Locale.ROOT,
                        "The correction for incomplete spoiling changed a T1 of %.1f s by %+.1f %%.",
                        TYPICAL_T1_SECONDS,
                        100 * change)
                + (sound
                        ? " It does not hold for fluid, whose T2 is far longer."
                        : " One so large depends on each tissue's T2, which is only assumed. Check the option"
                                + " \"spoiling\", or scan with a stronger spoiler or another phase increment.");
        return new Finding(
                        FindingKind.INCOMPLETE_SPOILING,
                        sound ? Severity.NOTE : Severity.DOUBTFUL,
                        detail,
                        true,
                        Map.of())
                .with("t1ChangePercent", 100 * change);
    }

    private void correct(float[] t1Seconds, float[] density, double b1, int i) {
        double row = Math.clamp(b1 / B1_STEP - 1, 0, B1_NODES - 1.001);
        double column = Math.clamp((Math.log(t1Seconds[i]) - LOG_MIN_T1) / LOG_T1_STEP, 0, T1_NODES - 1.001);
        Factors low = byB1[(int) row];
        Factors high = byB1[(int) row + 1];
        double t1 = t1Seconds[i] * between(at(low.t1, column), at(high.t1, column), row % 1);
        t1Seconds[i] = (float) Parameter.T1.clamp(t1);
        density[i] *= (float) between(at(low.density, column), at(high.density, column), row % 1);
    }

    private static Factors factors(Protocol protocol, Spoiling spoiling, double b1) {
        double[] apparentT1 = new double[T1_NODES];
        double[] apparentDensity = new double[T1_NODES];
        float[] b1s = new float[T1_NODES];
        Arrays.fill(b1s, (float) b1);
        new VoxelFit(protocol)
                .fit(
                        signals(protocol, spoiling, b1),
                        b1s,
                        IntStream.range(0, T1_NODES).toArray(),
                        (node, voxel) -> {
                            apparentT1[node] = voxel.t1Seconds();
                            apparentDensity[node] = voxel.protonDensity();
                        });
        var factors = new Factors(new double[T1_NODES], new double[T1_NODES]);
        // The first true T1 that looks like each apparent one. Beyond the table's ends, their factors hold.
        for (int node = 0, below = 0; node < T1_NODES; node++) {
            while (below < T1_NODES - 2 && apparentT1[below + 1] < t1At(node)) {
                below++;
            }
            double rise = apparentT1[below + 1] - apparentT1[below];
            double position = below + (rise > 0 ? Math.clamp((t1At(node) - apparentT1[below]) / rise, 0, 0.999) : 0);
            factors.t1[node] = between(t1At(below), t1At(below + 1), position % 1) / at(apparentT1, position);
            factors.density[node] = 1 / at(apparentDensity, position);
        }
        return factors;
    }

    /** [contrast][node of true T1], for a proton density of 1. */
    private static float[][] signals(Protocol protocol, Spoiling spoiling, double b1) {
        List<float[]> signals = new ArrayList<>();
        for (Excitation run : protocol.excitations()) {
            var steadyState = new SteadyState(spoiling, run.repetitionTimeMs());
            double[] overIdeal = IntStream.range(0, T1_NODES)
                    .mapToDouble(node -> steadyState.overIdeal(Math.toRadians(run.flipAngleDeg()) * b1, t1At(node)))
                    .toArray();
            for (Contrast contrast : run.contrasts()) {
                // With one echo time the decay is part of the proton density, and that time may not even be stated.
                Contrast timed = protocol.maps().contains(MapKind.R2STAR)
                        ? contrast
                        : new Contrast(run.flipAngleDeg(), run.repetitionTimeMs(), 0);
                float[] signal = new float[T1_NODES];
                for (int node = 0; node < T1_NODES; node++) {
                    signal[node] = (float) (overIdeal[node]
                            * SignalModel.signal(timed, new Voxel(1, t1At(node), Parameter.R2STAR.typical()), b1));
                }
                signals.add(signal);
            }
        }
        return signals.toArray(float[][]::new);
    }

    private static double t1At(int node) {
        return Math.exp(LOG_MIN_T1 + node * LOG_T1_STEP);
    }

    private static double at(double[] values, double position) {
        return between(values[(int) position], values[(int) position + 1], position % 1);
    }

    private static double between(double from, double to, double share) {
        return from + share * (to - from);
    }
}
