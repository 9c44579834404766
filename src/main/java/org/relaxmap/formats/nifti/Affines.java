package org.relaxmap.formats.nifti;

import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** Converts between a {@link Geometry}, which is in LPS axes, and NIfTI's two forms, which are in RAS. */
final class Affines {
    private static final double RIGHT_ANGLE_TOLERANCE = 1e-3;

    private Affines() {}

    /** The three rows of the affine. */
    static double[] sformOf(Geometry grid) {
        Vec3 i = flipped(grid.stepXMm());
        Vec3 j = flipped(grid.stepYMm());
        Vec3 k = flipped(grid.stepZMm());
        Vec3 o = flipped(grid.originMm());
        return new double[] {i.x(), j.x(), k.x(), o.x(), i.y(), j.y(), k.y(), o.y(), i.z(), j.z(), k.z(), o.z()};
    }

    static Geometry fromSform(Shape shape, double[] rows, double mmPerUnit) {
        Vec3[] columns = new Vec3[4];
        for (int c = 0; c < columns.length; c++) {
            columns[c] = flipped(new Vec3(rows[c], rows[4 + c], rows[8 + c])).times(mmPerUnit);
        }
        return new Geometry(shape, columns[3], columns[0], columns[1], columns[2]);
    }

    /** The quaternion's b, c and d, then the offset. A sheared grid has none. */
    static Optional<double[]> qformOf(Geometry grid) {
        Vec3 i = flipped(grid.stepXMm()).unit();
        Vec3 j = flipped(grid.stepYMm()).unit();
        Vec3 k = flipped(grid.stepZMm()).unit().times(Math.signum(grid.signedVoxelVolumeMm3()));
        if (!(Math.abs(i.dot(j)) + Math.abs(j.dot(k)) + Math.abs(k.dot(i)) < RIGHT_ANGLE_TOLERANCE)) {
            return Optional.empty();
        }
        // Commons Math's quaternion is the conjugate of NIfTI's, so it is given the transposed matrix.
        var turn = new Rotation(
                new double[][] {{i.x(), i.y(), i.z()}, {j.x(), j.y(), j.z()}, {k.x(), k.y(), k.z()}}, 1e-12);
        double sign = turn.getQ0() < 0 ? -1 : 1;
        Vec3 o = flipped(grid.originMm());
        return Optional.of(
                new double[] {sign * turn.getQ1(), sign * turn.getQ2(), sign * turn.getQ3(), o.x(), o.y(), o.z()});
    }

    /** {@code pixdim} holds the handedness, then the three voxel sizes. */
    static Geometry fromQform(Shape shape, double[] q, double[] pixdim, double mmPerUnit) {
        double a = Math.sqrt(Math.max(0, 1 - q[0] * q[0] - q[1] * q[1] - q[2] * q[2]));
        double[][] axes = new Rotation(a, q[0], q[1], q[2], true).getMatrix();
        double[] rows = new double[12];
        for (int c = 0; c < 3; c++) {
            double size = (pixdim[c + 1] == 0 ? 1 : Math.abs(pixdim[c + 1])) * (c == 2 && pixdim[0] < 0 ? -1 : 1);
            for (int r = 0; r < 3; r++) {
                rows[4 * r + c] = axes[c][r] * size;
            }
            rows[4 * c + 3] = q[3 + c];
        }
        return fromSform(shape, rows, mmPerUnit);
    }

    private static Vec3 flipped(Vec3 v) {
        return new Vec3(-v.x(), -v.y(), v.z());
    }
}
