package org.relaxmap.engine.tissue;

import java.util.stream.IntStream;

/**
 * The fitted maps on cells. The rates are means weighted by proton density, as they mix in a voxel, so that noise in
 * bone and air counts for little. All are zero where there is no signal.
 *
 * @param leftOut the share of each cell that has no true value
 */
record CellMaps(Cells cells, float[] density, float[] r1, float[] r2star, float[] leftOut) {
    static CellMaps of(Cells cells, VoxelMaps maps) {
        float[][] means = cells.means(4, (voxel, sums, cell) -> {
            double own = maps.density(voxel);
            if (own > 0) {
                sums[0][cell] += (float) own;
                sums[1][cell] += (float) (own * maps.r1(voxel));
                sums[2][cell] += (float) (own * maps.r2star()[voxel]);
            }
            sums[3][cell] += maps.leftOut().get(voxel) ? 1 : 0;
        });
        float[] density = means[0];
        float[] r1 = means[1];
        float[] r2star = means[2];
        IntStream.range(0, density.length).filter(i -> density[i] > 0).forEach(i -> {
            r1[i] /= density[i];
            r2star[i] /= density[i];
        });
        return new CellMaps(cells, density, r1, r2star, means[3]);
    }

    /** What a fit would have given with these factors on the flip angles, as long as those are small. */
    CellMaps withFlipAnglesTimes(float[] factors) {
        return new CellMaps(
                cells,
                cells.of(i -> density[i] / factors[i]),
                cells.of(i -> r1[i] * factors[i] * factors[i]),
                r2star,
                leftOut);
    }
}
