package org.relaxmap.engine.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Brightness;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/** Where an image holds tissue, which says how far a move carries it. */
public final class HeadRegion {
    private static final int SAMPLES = 20_000;
    private static final int POINTS = 500;

    /** Of the typical tissue's brightness. */
    private static final double DIMMEST = 0.3;

    private final List<Vector3D> pointsMm = new ArrayList<>();
    private final double dimmest;

    public HeadRegion(Shape box, Vec3 voxelMm, ComplexArray image) {
        int[] sampled = Quantiles.evenSample(box.size(), SAMPLES).toArray();
        dimmest = dimmest(Arrays.stream(sampled).mapToDouble(image::magnitude).toArray());
        int[] bright = Arrays.stream(sampled)
                .filter(i -> image.magnitude(i) >= dimmest)
                .toArray();
        for (int k = 0; k < bright.length; k += bright.length / POINTS + 1) {
            pointsMm.add(positionMm(
                    box, voxelMm, bright[k] / box.planeSize(), bright[k] / box.nz() % box.ny(), bright[k] % box.nz()));
        }
    }

    /** The least of these brightnesses that counts as tissue. */
    public static double dimmest(double[] brightness) {
        return DIMMEST * Brightness.typical(brightness, 1 / 3.0);
    }

    /** From the voxel floor(N / 2), about which moves turn. */
    public static Vector3D positionMm(Shape box, Vec3 voxelMm, int x, int y, int z) {
        int fromX = x - box.nx() / 2;
        int fromY = y - box.ny() / 2;
        int fromZ = z - box.nz() / 2;
        return new Vector3D(fromX * voxelMm.x(), fromY * voxelMm.y(), fromZ * voxelMm.z());
    }

    /** The magnitude of typical tissue. */
    public double typical() {
        return dimmest / DIMMEST;
    }

    /** The least magnitude that counts as tissue. */
    public double dimmest() {
        return dimmest;
    }

    /** The root mean square distance between where two moves take the tissue. */
    public double distanceMm(RigidMove a, RigidMove b) {
        return Math.sqrt(pointsMm.stream()
                .mapToDouble(point -> a.apply(point).distanceSq(b.apply(point)))
                .average()
                .orElse(0));
    }

    public double distanceMm(RigidMove move) {
        return distanceMm(move, RigidMove.NONE);
    }

    /** The root mean square distance for small moves whose parameters have this covariance. */
    public double spreadMm(RealMatrix covariance) {
        double[] along = new double[RigidMove.FREEDOMS];
        double sum = 0;
        for (Vector3D at : pointsMm) {
            for (Vector3D axis : List.of(Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K)) {
                PoseEquations.changes(axis.getX(), axis.getY(), axis.getZ(), at.getX(), at.getY(), at.getZ(), along, 0);
                sum += MathArrays.linearCombination(along, covariance.operate(along));
            }
        }
        return Math.sqrt(sum / Math.max(1, pointsMm.size()));
    }
}
