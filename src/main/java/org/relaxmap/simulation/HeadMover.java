package org.relaxmap.simulation;

import java.util.List;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * Puts a complex image into a pose by sliding its rows, which blurs nothing. It shares no code with the engine's warp,
 * so that a fault in that cannot cancel itself.
 */
final class HeadMover {
    /** Keeps most of the ringing of the margin's cut edge out of the field of view. */
    private static final int SPARE_VOXELS = 3;

    private final int[] lengths;
    private final int[] strides;
    private final double[] voxelMm;
    private final Parallel parallel;

    /** Images on this grid are [z][y][x][real, imaginary]. */
    HeadMover(Geometry grid, Parallel parallel) {
        Shape shape = grid.shape();
        lengths = new int[] {shape.nx(), shape.ny(), shape.nz()};
        strides = new int[] {2, 2 * shape.nx(), 2 * shape.nx() * shape.ny()};
        voxelMm = grid.voxelSizeMm().toArray();
        this.parallel = parallel;
    }

    /**
     * The grid with a margin for the anatomy that these poses bring into it. Along y, air already lies on both sides of
     * the head.
     */
    static Geometry widened(Geometry grid, List<HeadPose> poses) {
        Shape shape = grid.shape();
        double radiusMm = grid.originMm().distanceTo(grid.centreMm());
        double reachMm = poses.stream()
                .mapToDouble(pose -> pose.shiftMm().length()
                        + radiusMm * Math.toRadians(pose.turnDeg().length()))
                .max()
                .orElse(0);
        if (reachMm == 0) {
            return grid;
        }
        Vec3 voxel = grid.voxelSizeMm();
        return Geometry.centredAt(
                new Shape(
                        shape.nx() + 2 * (SPARE_VOXELS + (int) Math.ceil(reachMm / voxel.x())),
                        shape.ny(),
                        shape.nz() + 2 * (SPARE_VOXELS + (int) Math.ceil(reachMm / voxel.z()))),
                grid.centreMm(),
                grid.stepXMm(),
                grid.stepYMm(),
                grid.stepZMm());
    }

    void move(double[] image, HeadPose pose) {
        double[] turns = pose.turnDeg().toArray();
        double[] shifts = pose.shiftMm().toArray();
        for (int axis = 0; axis < 3; axis++) {
            // A turn is three shears.
            double angle = Math.toRadians(turns[axis]);
            int from = (axis + 1) % 3;
            int towards = (axis + 2) % 3;
            slide(image, towards, from, Math.tan(angle / 2), 0);
            slide(image, from, towards, -Math.sin(angle), 0);
            slide(image, towards, from, Math.tan(angle / 2), 0);
        }
        for (int axis = 0; axis < 3; axis++) {
            slide(image, axis, (axis + 1) % 3, 0, shifts[axis]);
        }
    }

    /** Slides each row along one axis, by an offset plus a slope times its distance from the centre across another. */
    private void slide(double[] image, int along, int across, double slope, double offsetMm) {
        if (slope == 0 && offsetMm == 0) {
            return;
        }
        int n = lengths[along];
        int third = 3 - along - across;
        parallel.forEach(lengths[across], layer -> {
            int fromCentre = layer - lengths[across] / 2;
            float[] ramp = ramp(n, (offsetMm + slope * fromCentre * voxelMm[across]) / voxelMm[along]);
            var fft = new CentredFft(n);
            float[] row = new float[2 * n];
            for (int r = 0; r < lengths[third]; r++) {
                int start = layer * strides[across] + r * strides[third];
                for (int i = 0; i < n; i++) {
                    row[2 * i] = (float) image[start + i * strides[along]];
                    row[2 * i + 1] = (float) image[start + i * strides[along] + 1];
                }
                fft.transform(row, 0, row, 0, false);
                for (int i = 0; i < row.length; i += 2) {
                    float real = row[i] * ramp[i] - row[i + 1] * ramp[i + 1];
                    row[i + 1] = row[i] * ramp[i + 1] + row[i + 1] * ramp[i];
                    row[i] = real;
                }
                fft.transform(row, 0, row, 0, true);
                for (int i = 0; i < n; i++) {
                    image[start + i * strides[along]] = row[2 * i];
                    image[start + i * strides[along] + 1] = row[2 * i + 1];
                }
            }
        });
    }

    /** With the 1 / n of the inverse transform. */
    private static float[] ramp(int n, double voxels) {
        float[] ramp = new float[2 * n];
        for (int i = 0; i < n; i++) {
            int k = i - n / 2;
            double angle = -2 * Math.PI * k * voxels / n;
            ramp[2 * i] = (float) (Math.cos(angle) / n);
            ramp[2 * i + 1] = (float) (Math.sin(angle) / n);
        }
        return ramp;
    }
}
