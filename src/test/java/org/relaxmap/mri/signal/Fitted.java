package org.relaxmap.mri.signal;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.Protocol;

/** What {@link VoxelFit} finds in one voxel. */
record Fitted(double r1PerSecond, double r2starPerSecond, double protonDensity) {
    static Fitted of(Protocol protocol, double[] magnitudes, double b1) {
        return all(protocol, List.of(magnitudes), (float) b1).getFirst();
    }

    static List<Fitted> all(Protocol protocol, List<double[]> voxels, float... b1) {
        Fitted[] fits = new Fitted[voxels.size()];
        int[] indices = IntStream.range(0, fits.length).toArray();
        new VoxelFit(protocol)
                .fit(
                        images(voxels),
                        b1,
                        indices,
                        (i, voxel) -> fits[i] =
                                new Fitted(1 / voxel.t1Seconds(), voxel.r2starPerSecond(), voxel.protonDensity()));
        return List.of(fits);
    }

    /** As [contrast][voxel]. */
    static float[][] images(List<double[]> voxels) {
        float[][] images = new float[voxels.getFirst().length][voxels.size()];
        for (int c = 0; c < images.length; c++) {
            for (int i = 0; i < voxels.size(); i++) {
                images[c][i] = (float) voxels.get(i)[c];
            }
        }
        return images;
    }
}
