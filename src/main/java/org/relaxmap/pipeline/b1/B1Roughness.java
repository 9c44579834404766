package org.relaxmap.pipeline.b1;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.mri.Geometry;
import org.relaxmap.numerics.Shape;

/**
 * How far a transmit field departs from a smooth one, as a share of its value. Each voxel is compared with the cubic
 * through four others, a centimetre apart along an axis, which follows even the steep fields of 7 T.
 */
final class B1Roughness {
    private static final double SPACING_MM = 10;

    /** The variance of a departure, in that of one voxel's noise: the sum of the five squared weights. */
    private static final double NOISE_GAIN = 70.0 / 36;

    /** Keeps a few wild voxels, as in air or bone, from deciding alone. */
    private static final double MAX_DEPARTURE = 0.25;

    private static final int ENOUGH_VOXELS = 100;
    private static final double SIGMA_PER_MEDIAN = 1.483;

    private final MeasuredB1.TransmitField field;
    private final int[] voxels;
    private final int[] sizes;
    private final int[] strides;
    private final double[] voxelMm;
    private final double spacingMm;

    /** @param scanVoxels where in the scan to look */
    B1Roughness(MeasuredB1.TransmitField field, Geometry scan, IntStream scanVoxels) {
        this.field = field;
        Geometry grid = field.ratio().geometry();
        voxels = scanVoxels
                .map(new GridOverlap(scan, grid)::imageVoxel)
                .filter(voxel -> voxel != GridOverlap.OUTSIDE)
                .distinct()
                .toArray();
        Shape shape = grid.shape();
        sizes = new int[] {shape.nx(), shape.ny(), shape.nz()};
        strides = new int[] {1, shape.nx(), shape.nx() * shape.ny()};
        voxelMm = new double[] {
            grid.voxelSizeMm().x(), grid.voxelSizeMm().y(), grid.voxelSizeMm().z()
        };
        // A small animal's anatomy is as much finer as its field of view is smaller.
        spacingMm = Math.min(SPACING_MM, scan.shape().nx() * scan.voxelSizeMm().x() / 15);
    }

    /** The departure that neighbouring voxels share. Anatomy has it, and noise does not. */
    double structure() {
        return acrossAxes(axis -> {
            int one = (axis + 1) % 3;
            int other = (axis + 2) % 3;
            int beside = sizes[other] > 1 && (sizes[one] == 1 || voxelMm[other] < voxelMm[one]) ? other : one;
            double[] products = Arrays.stream(voxels)
                    .filter(voxel -> place(voxel, beside) + 1 < sizes[beside])
                    .mapToDouble(voxel -> departure(voxel, axis) * departure(voxel + strides[beside], axis))
                    .filter(Double::isFinite)
                    .toArray();
            if (products.length < ENOUGH_VOXELS) {
                return Double.NaN;
            }
            // Less what noise could give by chance.
            double chance = 3 * Math.sqrt(StatUtils.variance(products) / products.length);
            return Math.sqrt(Math.max(0, StatUtils.mean(products) - chance) / NOISE_GAIN);
        });
    }

    /** The typical departure, whatever its cause. */
    double noise() {
        return acrossAxes(axis -> {
            double[] departures = Arrays.stream(voxels)
                    .mapToDouble(voxel -> Math.abs(departure(voxel, axis)))
                    .filter(Double::isFinite)
                    .toArray();
            return departures.length < ENOUGH_VOXELS
                    ? Double.NaN
                    : SIGMA_PER_MEDIAN * StatUtils.percentile(departures, 50) / Math.sqrt(NOISE_GAIN);
        });
    }

    /** The second largest, since a slab's profile or interleaved slices roughen one axis of a true map. Zero if unknown. */
    private static double acrossAxes(IntToDoubleFunction measure) {
        double[] sorted = IntStream.range(0, 3)
                .mapToDouble(measure)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return sorted.length < 2 ? 0 : sorted[sorted.length - 2];
    }

    /** NaN where it cannot be told. */
    private double departure(int voxel, int axis) {
        int steps = Math.clamp(Math.round(spacingMm / voxelMm[axis]), 1, Integer.MAX_VALUE / 4);
        int at = place(voxel, axis);
        if (at < 2 * steps || at + 2 * steps >= sizes[axis]) {
            return Double.NaN;
        }
        int step = steps * strides[axis];
        double cubic =
                (4 * (value(voxel - step) + value(voxel + step)) - value(voxel - 2 * step) - value(voxel + 2 * step))
                        / 6;
        double departure = 2 * (value(voxel) - cubic) / (value(voxel) + Math.abs(cubic));
        return Math.clamp(departure, -MAX_DEPARTURE, MAX_DEPARTURE);
    }

    private int place(int voxel, int axis) {
        return voxel / strides[axis] % sizes[axis];
    }

    private double value(int voxel) {
        return field.measured().get(voxel) ? field.ratio().values()[voxel] : Double.NaN;
    }
}
