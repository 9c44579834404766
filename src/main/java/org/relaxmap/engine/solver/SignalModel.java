package org.relaxmap.engine.solver;

import java.util.Arrays;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.VoxelFit;

/** The running fit of every voxel, which tells a method what magnitudes the physics expects. */
public final class SignalModel {
    private final Problem problem;
    private final float[] r1;
    private final float[] r2star;

    public SignalModel(Problem problem) {
        this.problem = problem;
        r1 = new float[problem.b1().length];
        r2star = new float[r1.length];
        Arrays.fill(r1, (float) VoxelFit.START_R1_PER_SECOND);
        Arrays.fill(r2star, (float) VoxelFit.START_R2STAR_PER_SECOND);
    }

    /** Whether there are more contrasts than parameters; if not, the model fits any magnitudes and tells nothing. */
    public static boolean constrains(Protocol protocol) {
        int amplitudes = protocol.maps().contains(MapKind.T1)
                ? 2
                : protocol.excitations().size();
        int parameters = amplitudes + (protocol.maps().contains(MapKind.R2STAR) ? 1 : 0);
        return !protocol.maps().isEmpty() && protocol.contrasts().size() > parameters;
    }

    /**
     * Moves the fit of the voxels from {@code from} up to {@code to} towards their magnitudes, and writes the model's.
     * Both are [contrast][voxel − from], and may be the same.
     */
    public void update(int from, int to, int steps, float[][] magnitudes, float[][] fitted, VoxelFit fit) {
        double[] voxel = new double[magnitudes.length];
        for (int i = from; i < to; i++) {
            fit.start(problem.b1()[i], r1[i], r2star[i]);
            for (int step = 0; step < steps; step++) {
                for (int c = 0; c < voxel.length; c++) {
                    voxel[c] = magnitudes[c][i - from];
                }
                fit.stepAndPredict(voxel);
            }
            for (int c = 0; c < voxel.length; c++) {
                fitted[c][i - from] = (float) voxel[c];
            }
            r1[i] = (float) fit.r1PerSecond();
            r2star[i] = (float) fit.r2starPerSecond();
        }
    }
}
