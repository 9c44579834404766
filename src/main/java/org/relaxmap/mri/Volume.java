package org.relaxmap.mri;

import java.util.function.IntToDoubleFunction;
import org.relaxmap.numerics.Shape;

/** Real values on a grid, x fastest. The array is shared, not copied. */
public record Volume(Geometry geometry, float[] values) {
    public Volume {
        if (values.length != geometry.shape().voxels()) {
            throw new IllegalArgumentException(values.length + " values for a grid of " + geometry.shape());
        }
    }

    public static Volume zeros(Geometry geometry) {
        return new Volume(geometry, new float[Math.toIntExact(geometry.shape().voxels())]);
    }

    /** With the value that a function gives for each voxel's index. */
    public static Volume of(Geometry geometry, IntToDoubleFunction value) {
        Volume volume = zeros(geometry);
        for (int i = 0; i < volume.values.length; i++) {
            volume.values[i] = (float) value.applyAsDouble(i);
        }
        return volume;
    }

    public float at(int x, int y, int z) {
        return values[geometry.shape().index(x, y, z)];
    }

    /** Trilinear interpolation onto another grid. Beyond this grid, the nearest edge value continues. */
    public Volume resampledTo(Geometry target) {
        if (target.equals(geometry)) {
            return this;
        }
        Vec3 start = geometry.indicesOf(target.originMm());
        Vec3 alongX = geometry.indicesOf(target.positionMm(1, 0, 0)).minus(start);
        Shape shape = target.shape();
        Volume result = zeros(target);
        for (int z = 0; z < shape.nz(); z++) {
            for (int y = 0; y < shape.ny(); y++) {
                Vec3 row = geometry.indicesOf(target.positionMm(0, y, z));
                for (int x = 0; x < shape.nx(); x++) {
                    result.values[shape.index(x, y, z)] =
                            interpolate(row.x() + x * alongX.x(), row.y() + x * alongX.y(), row.z() + x * alongX.z());
                }
            }
        }
        return result;
    }

    private float interpolate(double x, double y, double z) {
        Shape shape = geometry.shape();
        double insideX = Math.clamp(x, 0, shape.nx() - 1);
        double insideY = Math.clamp(y, 0, shape.ny() - 1);
        double insideZ = Math.clamp(z, 0, shape.nz() - 1);
        int at = shape.index((int) insideX, (int) insideY, (int) insideZ);
        int toX = insideX < shape.nx() - 1 ? 1 : 0;
        int toY = insideY < shape.ny() - 1 ? shape.nx() : 0;
        int toZ = insideZ < shape.nz() - 1 ? shape.nx() * shape.ny() : 0;
        double shareX = insideX - (int) insideX;
        double shareY = insideY - (int) insideY;
        return (float) mix(
                mix(inRow(at, toX, shareX), inRow(at + toY, toX, shareX), shareY),
                mix(inRow(at + toZ, toX, shareX), inRow(at + toZ + toY, toX, shareX), shareY),
                insideZ - (int) insideZ);
    }

    private double inRow(int at, int toNext, double share) {
        return mix(values[at], values[at + toNext], share);
    }

    private static double mix(double low, double high, double share) {
        return low + share * (high - low);
    }
}
