package org.relaxmap.engine.encoding;

import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;

/**
 * Takes an image to a parallel grid with the same centre: a crop where voxels agree, else Lanczos' sinc.
 *
 * @param turned whether {@code solved} is the grid of a {@link SlicePlane}
 * @param target has the voxel size of {@code to}. A 2-D slice keeps its one z.
 */
public record Regrid(Geometry solved, boolean turned, Geometry to, Shape target) {
    private static final int LOBES = 4;

    public float[] magnitudes(float[] values) {
        return apply(values, 0);
    }

    /** The angles of a complex image. */
    public float[] phases(ComplexArray image) {
        float[] re = apply(image.re(), Double.NEGATIVE_INFINITY);
        float[] im = apply(image.im(), Double.NEGATIVE_INFINITY);
        float[] phases = new float[re.length];
        for (int i = 0; i < phases.length; i++) {
            phases[i] = re[i] == 0 && im[i] == 0 ? 0 : (float) Math.atan2(im[i], re[i]);
        }
        return phases;
    }

    private float[] apply(float[] image, double least) {
        float[] values = turned ? Grids.transposed(image, solved.shape()) : image;
        Geometry from = turned ? SlicePlane.grid(solved) : solved;
        Shape box = from.shape();
        Vec3 have = from.voxelSizeMm();
        Vec3 want = to.voxelSizeMm();
        float[] alongX = along(values, 1, box.nx(), box.planeSize(), target.nx(), want.x() / have.x(), least);
        float[] alongY = along(alongX, target.nx(), box.ny(), box.nz(), target.ny(), want.y() / have.y(), least);
        return along(alongY, target.nx() * target.ny(), box.nz(), 1, target.nz(), want.z() / have.z(), least);
    }

    /** The array is [outer][n][inner], and {@code step} is an output voxel in input voxels. */
    private static float[] along(float[] values, int outer, int n, int inner, int count, double step, double least) {
        boolean sameVoxel = n == 1 || Math.abs(step - 1) * count < 0.02;
        if (sameVoxel && count == n) {
            return values;
        }
        float[] result = new float[outer * count * inner];
        double stretch = Math.max(1, step);
        int reach = sameVoxel ? 0 : (int) Math.ceil(LOBES * stretch);
        for (int i = 0; i < count; i++) {
            int offset = i - count / 2;
            int centre = n / 2;
            double position = centre + offset * (sameVoxel ? 1 : step);
            if (position <= -1 || position >= n) {
                continue;
            }
            int first = (int) Math.round(position) - reach;
            double[] weights = new double[2 * reach + 1];
            double sum = 0;
            for (int t = 0; t < weights.length; t++) {
                weights[t] = lanczos((first + t - position) / stretch);
                sum += weights[t];
            }
            for (int o = 0; o < outer; o++) {
                for (int k = 0; k < inner; k++) {
                    double value = 0;
                    for (int t = 0; t < weights.length; t++) {
                        value += weights[t] * values[(o * n + Math.clamp((long) first + t, 0, n - 1)) * inner + k];
                    }
                    result[(o * count + i) * inner + k] = (float) Math.max(least, value / sum);
                }
            }
        }
        return result;
    }

    private static double lanczos(double distance) {
        double angle = Math.PI * distance;
        if (distance == 0) {
            return 1;
        }
        return Math.abs(distance) < LOBES ? LOBES * Math.sin(angle) * Math.sin(angle / LOBES) / (angle * angle) : 0;
    }
}
