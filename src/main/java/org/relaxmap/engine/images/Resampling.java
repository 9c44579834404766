package org.relaxmap.engine.images;

import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/**
 * Takes an image to another grid by Keys' cubic convolution, since linear interpolation would blur one run and not the
 * others. Beyond the image its edge continues, so that registration finds no false edge to hold on to.
 */
final class Resampling {
    /** Closer to a voxel's centre than this, its value is taken as it is. */
    private static final double ON_VOXEL = 1e-3;

    private Resampling() {}

    /** The voxels along one axis that make a value, and their weights. */
    private static final class Taps {
        final int[] offsets = new int[4];
        final float[] weights = new float[4];
        int count;

        void place(double index, int size, int stride) {
            double inside = Math.clamp(index, 0, size - 1);
            if (Math.abs(inside - Math.rint(inside)) < ON_VOXEL) {
                count = 1;
                offsets[0] = (int) Math.rint(inside) * stride;
                weights[0] = 1;
                return;
            }
            count = 4;
            for (int i = 0; i < count; i++) {
                long voxel = (long) inside - 1 + i;
                double d = Math.abs((double) voxel - inside);
                offsets[i] = Math.clamp(voxel, 0, size - 1) * stride;
                weights[i] = (float) (d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2);
            }
        }
    }

    /** In the engine's order, with z fastest. */
    static float[] onto(Geometry target, Volume image, Runnable checkpoint) {
        Geometry own = image.geometry();
        Shape from = own.shape();
        Shape box = target.shape();
        Vec3 step = own.indicesOf(target.positionMm(1, 0, 0)).minus(own.indicesOf(target.originMm()));
        Taps alongX = new Taps();
        Taps alongY = new Taps();
        Taps alongZ = new Taps();
        float[] result = new float[box.size()];
        for (int y = 0; y < box.ny(); y++) {
            checkpoint.run();
            for (int z = 0; z < box.nz(); z++) {
                Vec3 row = own.indicesOf(target.positionMm(0, y, z));
                for (int x = 0; x < box.nx(); x++) {
                    alongX.place(row.x() + x * step.x(), from.nx(), 1);
                    alongY.place(row.y() + x * step.y(), from.ny(), from.nx());
                    alongZ.place(row.z() + x * step.z(), from.nz(), from.nx() * from.ny());
                    result[box.indexZFastest(x, y, z)] = Math.max(0, sum(image.values(), alongX, alongY, alongZ));
                }
            }
        }
        return result;
    }

    private static float sum(float[] values, Taps alongX, Taps alongY, Taps alongZ) {
        float sum = 0;
        for (int k = 0; k < alongZ.count; k++) {
            for (int j = 0; j < alongY.count; j++) {
                int row = alongZ.offsets[k] + alongY.offsets[j];
                float weight = alongZ.weights[k] * alongY.weights[j];
                for (int i = 0; i < alongX.count; i++) {
                    sum += weight * alongX.weights[i] * values[row + alongX.offsets[i]];
                }
            }
        }
        return sum;
    }
}
