package org.relaxmap.engine.tissue;

import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.relaxmap.mri.MapKind;
import org.relaxmap.numerics.Quantiles;

/**
 * The fitted maps, with a ceiling on what the fit makes of noise, so that such a voxel cannot outweigh its neighbours.
 *
 * @param r2star zero for a scan of one echo
 * @param leftOut the voxels that have no true value
 * @param maxDensity in the arbitrary unit of the proton density
 */
record VoxelMaps(float[] t1, float[] r2star, float[] protonDensity, BitSet leftOut, double maxDensity, double maxR1) {
    private static final int SAMPLES = 50_000;

    static VoxelMaps of(Map<MapKind, float[]> fitted, BitSet leftOut) {
        float[] t1 = Objects.requireNonNull(fitted.get(MapKind.T1));
        float[] protonDensity = Objects.requireNonNull(fitted.get(MapKind.PD));
        int[] sample = Quantiles.evenSample(t1.length, SAMPLES)
                .filter(i -> protonDensity[i] > 0)
                .toArray();
        return new VoxelMaps(
                t1,
                Objects.requireNonNullElseGet(fitted.get(MapKind.R2STAR), () -> new float[t1.length]),
                protonDensity,
                leftOut,
                2 * new Quantiles(IntStream.of(sample), i -> protonDensity[i]).at(90),
                5 * new Quantiles(IntStream.of(sample), i -> 1 / t1[i]).median());
    }

    /** In units of the ceiling, so that no scanner's scale overflows a square. */
    double density(int voxel) {
        return protonDensity[voxel] > 0 ? Math.min(protonDensity[voxel] / maxDensity, 1) : 0;
    }

    double r1(int voxel) {
        return t1[voxel] > 0 ? Math.min(1 / t1[voxel], maxR1) : 0;
    }
}
