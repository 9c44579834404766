package org.relaxmap.engine.encoding;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Converts between volumes, whose x runs fastest, and the engine's arrays, whose read-out planes are contiguous. */
public final class Grids {
    private static final int PLANES_AT_ONCE = 16;

    private Grids() {}

    /** The grid on which a slab is solved: the encoded one, less the read-out positions that the maps do not show. */
    public static Geometry solved(Scan scan, Slab slab) {
        Geometry encoded = slab.encoded();
        double widthMm =
                scan.geometry().shape().nx() * scan.geometry().voxelSizeMm().x();
        Shape shape = encoded.shape();
        int planes = Math.clamp((long) Math.ceil(widthMm / encoded.voxelSizeMm().x() - 0.01), 1, shape.nx());
        return Geometry.centredAt(
                new Shape(planes, shape.ny(), shape.nz()),
                encoded.centreMm(),
                encoded.stepXMm(),
                encoded.stepYMm(),
                encoded.stepZMm());
    }

    /** The flip angle's ratio in each voxel, which is 1 where there is no map of it. */
    public static float[] b1(@Nullable Volume map, Geometry grid) {
        if (map != null) {
            return values(map.resampledTo(grid));
        }
        float[] ones = new float[grid.shape().size()];
        Arrays.fill(ones, 1);
        return ones;
    }

    public static float[] values(Volume volume) {
        Shape shape = volume.geometry().shape();
        return transposed(volume.values(), new Shape(shape.nz(), shape.ny(), shape.nx()));
    }

    public static Volume volume(float[] values, Geometry grid) {
        return new Volume(grid, transposed(values, grid.shape()));
    }

    /** Exchanges the slowest and the fastest axis of an array that fills this box. */
    static float[] transposed(float[] values, Shape box) {
        float[] result = new float[box.size()];
        for (int y = 0; y < box.ny(); y++) {
            // A few planes at a time: their strides put them into the same sets of the cache.
            for (int first = 0; first < box.nx(); first += PLANES_AT_ONCE) {
                int count = Math.min(PLANES_AT_ONCE, box.nx() - first);
                for (int z = 0; z < box.nz(); z++) {
                    int from = box.indexZFastest(first, y, z);
                    gather(values, from, box.planeSize(), result, (z * box.ny() + y) * box.nx() + first, count);
                }
            }
        }
        return result;
    }

    private static void gather(float[] source, int from, int stride, float[] target, int to, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i] = source[from + i * stride];
        }
    }
}
