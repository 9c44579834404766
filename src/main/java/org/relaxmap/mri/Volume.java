package org.relaxmap.mri;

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
        int last = geometry.shape().nz() - 1;
        double inside = Math.clamp(z, 0, last);
        int low = (int) inside;
        return (float) mix(inSlice(x, y, low), inSlice(x, y, Math.min(low + 1, last)), inside - low);
    }

    private double inSlice(double x, double y, int z) {
        int last = geometry.shape().ny() - 1;
        double inside = Math.clamp(y, 0, last);
        int low = (int) inside;
        return mix(inRow(x, low, z), inRow(x, Math.min(low + 1, last), z), inside - low);
    }

    private double inRow(double x, int y, int z) {
        int last = geometry.shape().nx() - 1;
        double inside = Math.clamp(x, 0, last);
        int low = (int) inside;
        return mix(at(low, y, z), at(Math.min(low + 1, last), y, z), inside - low);
    }

    private static double mix(double low, double high, double share) {
        return low + share * (high - low);
    }
}
