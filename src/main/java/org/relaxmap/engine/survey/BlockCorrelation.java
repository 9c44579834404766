package org.relaxmap.engine.survey;

import static org.relaxmap.numerics.RigidMove.FREEDOMS;

import org.jspecify.annotations.Nullable;

/**
 * In one small block, explains the moving run's image as a multiple of the fixed run's plus an offset, and says which move
 * would explain it better. Both are the block's own, so contrast and receive field may differ between the runs.
 */
final class BlockCorrelation {
    /** A voxel's features are 1, the two images, and the fixed image's change with each parameter of a move. */
    static final int FIXED = 1;

    static final int MOVING = 2;
    static final int CHANGES = 3;
    static final int FEATURES = CHANGES + FREEDOMS;
    private static final int MIN_VOXELS = 12;

    private final double[][] sums = new double[FEATURES][FEATURES];

    void add(double[] features) {
        for (int i = 0; i < FEATURES; i++) {
            for (int j = i; j < FEATURES; j++) {
                sums[i][j] += features[i] * features[j];
            }
        }
    }

    /** @param likeness the moving image's detail that the fixed one explains, over the rest, in power */
    record Fit(PoseEquations equations, double likeness) {}

    /** Null if the block has too few voxels, or is featureless. It may be called once. */
    @Nullable
    Fit fit() {
        double count = sums[0][0];
        if (count < MIN_VOXELS) {
            return null;
        }
        PoseEquations.regressOut(sums, 0);
        if (!(sums[FIXED][FIXED] > 1e-9 * count)) {
            return null;
        }
        double multiple = sums[FIXED][MOVING] / sums[FIXED][FIXED];
        PoseEquations.regressOut(sums, FIXED);
        double variance = sums[MOVING][MOVING] / (count - 2);
        return variance > 1e-12
                ? new Fit(
                        PoseEquations.of(sums, MOVING, multiple, variance),
                        multiple * sums[FIXED][MOVING] / sums[MOVING][MOVING])
                : null;
    }
}
