package org.relaxmap.mri;

import java.util.stream.Stream;
import org.relaxmap.numerics.Shape;

/**
 * A voxel grid in the patient's left-posterior-superior axes, in mm. It may be oblique or left-handed.
 *
 * @param originMm the centre of voxel (0, 0, 0)
 * @param stepXMm from one voxel centre to the next along x; likewise y and z
 */
public record Geometry(Shape shape, Vec3 originMm, Vec3 stepXMm, Vec3 stepYMm, Vec3 stepZMm) {
    /** The grid whose voxel floor(N / 2) lies at {@code centreMm}, where a centred Fourier transform puts it. */
    public static Geometry centredAt(Shape shape, Vec3 centreMm, Vec3 stepXMm, Vec3 stepYMm, Vec3 stepZMm) {
        Vec3 toCentre = new Geometry(shape, Vec3.ZERO, stepXMm, stepYMm, stepZMm).centreMm();
        return new Geometry(shape, centreMm.minus(toCentre), stepXMm, stepYMm, stepZMm);
    }

    public Vec3 centreMm() {
        int x = shape.nx() / 2;
        int y = shape.ny() / 2;
        int z = shape.nz() / 2;
        return positionMm(x, y, z);
    }

    public Vec3 voxelSizeMm() {
        return new Vec3(stepXMm.length(), stepYMm.length(), stepZMm.length());
    }

    public Vec3 positionMm(double x, double y, double z) {
        return originMm.plus(stepXMm.times(x)).plus(stepYMm.times(y)).plus(stepZMm.times(z));
    }

    /** The inverse of {@link #positionMm}: fractional voxel indices. */
    public Vec3 indicesOf(Vec3 positionMm) {
        Vec3 offset = positionMm.minus(originMm);
        return new Vec3(
                        offset.dot(stepYMm.cross(stepZMm)),
                        offset.dot(stepZMm.cross(stepXMm)),
                        offset.dot(stepXMm.cross(stepYMm)))
                .times(1 / signedVoxelVolumeMm3());
    }

    /** Whether these fractional indices lie within one of its voxels. */
    public boolean holdsIndices(Vec3 at) {
        return isWithin(at.x(), shape.nx()) && isWithin(at.y(), shape.ny()) && isWithin(at.z(), shape.nz());
    }

    private static boolean isWithin(double index, int size) {
        return index >= -0.5 && index <= size - 0.5;
    }

    /** Whether it has the same voxels, to within the rounding of a file's header. */
    public boolean coincidesWith(Geometry other) {
        return shape.equals(other.shape)
                && Stream.of(
                                Vec3.ZERO,
                                new Vec3(shape.nx(), 0, 0),
                                new Vec3(0, shape.ny(), 0),
                                new Vec3(0, 0, shape.nz()))
                        .allMatch(at -> other.indicesOf(positionMm(at.x(), at.y(), at.z()))
                                        .distanceTo(at)
                                < 0.01);
    }

    /** Negative for a left-handed grid. */
    public double signedVoxelVolumeMm3() {
        return stepXMm.dot(stepYMm.cross(stepZMm));
    }
}
