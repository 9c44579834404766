package org.relaxmap.engine.tissue;

import java.util.stream.IntStream;
import org.relaxmap.numerics.Quantiles;

/**
 * The fitted maps, with a ceiling on what the fit makes of noise, so that such a voxel cannot outweigh its neighbours.
 *
 * @param mostDensity in the arbitrary unit of the proton density
 */
record VoxelMaps(float[] t1, float[] r2star, float[] protonDensity, double mostDensity, double mostR1) {
    private static final int SAMPLES = 50_000;

    static VoxelMaps of(float[] t1, float[] r2star, float[] protonDensity) {
        int stride = t1.length / SAMPLES | 1;
        int[] sample = IntStream.iterate(0, i -> i < t1.length, i -> i + stride)
                .filter(i -> protonDensity[i] > 0)
                .toArray();
        return new VoxelMaps(
                t1,
                r2star,
                protonDensity,
                2 * new Quantiles(IntStream.of(sample), i -> protonDensity[i]).at(90),
                5 * new Quantiles(IntStream.of(sample), i -> 1 / t1[i]).median());
    }

    /** In units of the ceiling, so that no scanner's scale overflows a square. */
    double density(int voxel) {
        return protonDensity[voxel] > 0 ? Math.min(protonDensity[voxel] / mostDensity, 1) : 0;
    }

    double r1(int voxel) {
        return t1[voxel] > 0 ? Math.min(1 / t1[voxel], mostR1) : 0;
    }
}
