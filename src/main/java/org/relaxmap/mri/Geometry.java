package org.relaxmap.mri;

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

    /** Negative for a left-handed grid. */
    public double signedVoxelVolumeMm3() {
        return stepXMm.dot(stepYMm.cross(stepZMm));
    }
}
