package org.relaxmap.engine.solver;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.VoxelFit;
import org.relaxmap.numerics.Box;
import org.relaxmap.numerics.Kernels;

/** The running fit of every voxel, which tells a method what magnitudes the physics expects. */
public final class SignalModel {
    private final Problem problem;
    private final Box box;
    private final float[] r1;
    private final float[] r2star;
    private final List<Scratch> scratch;

    private record Scratch(VoxelFit fit, double[] voxel, float[][] measured, float[][] fitted) {}

    /** Writes a contrast's magnitudes in the plane that starts at array index {@code at}, from index 0 of the target. */
    public interface PlaneSource {
        void read(int contrast, int at, float[] target);
    }

    /** Receives a contrast's magnitudes in plane x, as given and as fitted, both from index 0. It may change them. */
    public interface PlaneSink {
        void accept(int contrast, int x, float[] measured, float[] fitted);
    }

    public SignalModel(Problem problem) {
        this.problem = problem;
        box = problem.encoding().box();
        r1 = new float[box.size()];
        r2star = new float[box.size()];
        Arrays.fill(r1, (float) VoxelFit.START_R1_PER_SECOND);
        Arrays.fill(r2star, (float) VoxelFit.START_R2STAR_PER_SECOND);
        int contrasts = problem.encoding().contrasts();
        scratch = problem.machine()
                .perWorker(() -> new Scratch(
                        new VoxelFit(problem.protocol()),
                        new double[contrasts],
                        new float[contrasts][box.planeSize()],
                        new float[contrasts][box.planeSize()]));
    }

    /** Whether there are more contrasts than parameters; if not, the model fits any magnitudes and tells nothing. */
    public static boolean constrains(Protocol protocol) {
        int amplitudes = protocol.maps().contains(MapKind.T1)
                ? 2
                : protocol.excitations().size();
        int parameters = amplitudes + (protocol.maps().contains(MapKind.R2STAR) ? 1 : 0);
        return !protocol.maps().isEmpty() && protocol.contrasts().size() > parameters;
    }

    /** Takes this many steps in every voxel of the support, a plane at a time on all threads. */
    public void update(int steps, PlaneSource source, PlaneSink sink) {
        problem.machine().parallel().forEach(box.nx(), (worker, x) -> {
            Scratch own = scratch.get(worker);
            int at = box.index(x, 0, 0);
            for (int c = 0; c < own.voxel.length; c++) {
                source.read(c, at, own.measured[c]);
                System.arraycopy(own.measured[c], 0, own.fitted[c], 0, box.planeSize());
            }
            if (steps > 0) {
                problem.encoding().support().forEachRun(x, (from, to) -> fit(own, steps, at, from, to));
            }
            for (int c = 0; c < own.voxel.length; c++) {
                sink.accept(c, x, own.measured[c], own.fitted[c]);
            }
        });
    }

    /** Replaces {@code fitted} by the fit to the magnitudes, and returns its relative change. */
    public double refit(List<float[]> magnitudes, List<float[]> fitted, int steps) {
        Kernels kernels = problem.machine().kernels();
        int size = box.planeSize();
        var change = new Change(kernels, box.nx());
        update(
                steps,
                (c, at, target) -> System.arraycopy(magnitudes.get(c), at, target, 0, size),
                (c, x, step, plane) -> {
                    kernels.combine(1, plane, 0, -1, fitted.get(c), x * size, step, 0, size);
                    change.add(x, step, 0, plane, 0, size);
                    System.arraycopy(plane, 0, fitted.get(c), x * size, size);
                });
        return change.relative();
    }

    private void fit(Scratch own, int steps, int planeAt, int from, int to) {
        double[] voxel = own.voxel;
        for (int i = from; i < to; i++) {
            own.fit.start(problem.b1()[i], r1[i], r2star[i]);
            for (int step = 0; step < steps; step++) {
                for (int c = 0; c < voxel.length; c++) {
                    voxel[c] = own.measured[c][i - planeAt];
                }
                own.fit.stepAndPredict(voxel);
            }
            for (int c = 0; c < voxel.length; c++) {
                own.fitted[c][i - planeAt] = (float) voxel[c];
            }
            r1[i] = (float) own.fit.r1PerSecond();
            r2star[i] = (float) own.fit.r2starPerSecond();
        }
    }
}
