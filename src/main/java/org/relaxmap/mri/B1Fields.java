package org.relaxmap.mri;

import java.util.Arrays;
import org.relaxmap.numerics.Shape;

/** Makes and mends maps of the transmit field. NaN marks a voxel where nothing was measured. */
public final class B1Fields {
    private static final double FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.log(2));

    private B1Fields() {}

    /**
     * The flip angle in degrees by the double-angle method, α = arccos(S(2α) / 2S(α)). It assumes full relaxation
     * between excitations, and for magnitude images a true α of at most 90°.
     *
     * @param doubled on the same grid as {@code single}
     * @param noiseFloor the signal of {@code single} up to which nothing is measured
     */
    public static Volume doubleAngleDeg(Volume single, Volume doubled, double noiseFloor) {
        return Volume.of(single.geometry(), i -> {
            double signal = single.values()[i];
            boolean measured = signal > noiseFloor && doubled.values()[i] != 0;
            return measured ? Math.toDegrees(Math.acos(doubled.values()[i] / (2 * signal))) : Double.NaN;
        });
    }

    /**
     * The flip angle in degrees by actual flip-angle imaging, α = arccos((r n − 1) / (n − r)), with r the second image
     * over the first. It assumes that both repetition times are short beside T1.
     *
     * @param first the image of the shorter repetition time, which is the brighter one
     * @param second on the same grid
     * @param timeRatio n, the longer repetition time over the shorter
     * @param noiseFloor the signal of {@code first} up to which nothing is measured
     */
    public static Volume afiAngleDeg(Volume first, Volume second, double timeRatio, double noiseFloor) {
        return Volume.of(first.geometry(), i -> {
            double r = second.values()[i] / first.values()[i];
            boolean measured = first.values()[i] > noiseFloor && r > 0;
            return measured ? Math.toDegrees(Math.acos((r * timeRatio - 1) / (timeRatio - r))) : Double.NaN;
        });
    }

    /**
     * Grows the measured values outwards a layer at a time, each gap taking the mean of its neighbours that have one.
     * Interpolation can then draw on any voxel without pulling down the values at the edge of the head.
     */
    public static void fillGaps(Volume field) {
        float[] values = field.values();
        Shape shape = field.geometry().shape();
        int gaps = 0;
        for (float value : values) {
            gaps += Float.isNaN(value) ? 1 : 0;
        }
        // A gap is NaN until it is queued, and then infinite until its layer is done.
        int[] queue = new int[gaps];
        int[] around = new int[6];
        int end = 0;
        for (int i = 0; i < values.length && end < gaps; i++) {
            if (Float.isNaN(values[i]) && !Float.isNaN(meanAround(values, shape, i, around))) {
                values[i] = Float.POSITIVE_INFINITY;
                queue[end++] = i;
            }
        }
        for (int start = 0; start < end; ) {
            float[] layer = new float[end - start];
            for (int i = 0; i < layer.length; i++) {
                layer[i] = meanAround(values, shape, queue[start + i], around);
                for (int neighbour : around) {
                    if (Float.isNaN(values[neighbour])) {
                        values[neighbour] = Float.POSITIVE_INFINITY;
                        queue[end++] = neighbour;
                    }
                }
            }
            for (float value : layer) {
                values[queue[start++]] = value;
            }
        }
    }

    /** Leaves the six neighbours in {@code around}; beyond an edge, the voxel itself stands in. */
    private static float meanAround(float[] values, Shape shape, int voxel, int[] around) {
        int plane = shape.nx() * shape.ny();
        int inPlane = voxel % plane;
        int x = inPlane % shape.nx();
        around[0] = x > 0 ? voxel - 1 : voxel;
        around[1] = x < shape.nx() - 1 ? voxel + 1 : voxel;
        around[2] = inPlane >= shape.nx() ? voxel - shape.nx() : voxel;
        around[3] = inPlane < plane - shape.nx() ? voxel + shape.nx() : voxel;
        around[4] = voxel >= plane ? voxel - plane : voxel;
        around[5] = voxel < values.length - plane ? voxel + plane : voxel;
        float sum = 0;
        int count = 0;
        for (int neighbour : around) {
            if (Float.isFinite(values[neighbour])) {
                sum += values[neighbour];
                count++;
            }
        }
        return sum / count;
    }

    /** Blurs a field without gaps by a Gaussian, in place. */
    public static void smooth(Volume field, double fwhmMm, Runnable checkpoint) {
        Shape shape = field.geometry().shape();
        Vec3 voxelMm = field.geometry().voxelSizeMm();
        double sigmaMm = fwhmMm / FWHM_PER_SIGMA;
        smoothAxis(field.values(), shape.nx(), 1, sigmaMm / voxelMm.x(), checkpoint);
        smoothAxis(field.values(), shape.ny(), shape.nx(), sigmaMm / voxelMm.y(), checkpoint);
        smoothAxis(field.values(), shape.nz(), shape.nx() * shape.ny(), sigmaMm / voxelMm.z(), checkpoint);
    }

    private static void smoothAxis(float[] values, int count, int stride, double sigma, Runnable checkpoint) {
        int reach = (int) Math.min(count, Math.ceil(3 * sigma));
        double[] weights = new double[2 * reach + 1];
        Arrays.setAll(weights, i -> i == reach ? 1 : Math.exp(-0.5 * Math.pow((i - reach) / sigma, 2)));
        double total = Arrays.stream(weights).sum();
        double[] line = new double[count + 2 * reach];
        for (int row = 0; row < values.length / count; row++) {
            checkpoint.run();
            int first = row / stride * stride * count + row % stride;
            Arrays.setAll(line, i -> values[first + Math.clamp((long) i - reach, 0, count - 1) * stride]);
            for (int i = 0; i < count; i++) {
                double sum = 0;
                for (int tap = 0; tap < weights.length; tap++) {
                    sum += weights[tap] * line[i + tap];
                }
                values[first + i * stride] = (float) (sum / total);
            }
        }
    }
}
