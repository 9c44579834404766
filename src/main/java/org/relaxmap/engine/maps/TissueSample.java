package org.relaxmap.engine.maps;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.mri.signal.VoxelFit;
import org.relaxmap.numerics.Quantiles;

/**
 * A few thousand voxels of the brighter tissue, with their fit. Every array has one entry for each of them.
 *
 * @param voxels their indices in the images, in rising order
 * @param magnitudes by contrast
 */
public record TissueSample(int[] voxels, float[][] magnitudes, float[] b1, Voxel[] fitted) {
    private static final int LOOKED_AT = 16_000;

    /** A contrast's magnitude in a voxel. */
    public interface Magnitude {
        float at(int contrast, int voxel);
    }

    public static TissueSample of(SolvedImages images) {
        return of(images, (c, voxel) -> images.magnitudes().get(c)[voxel]);
    }

    /** With other magnitudes in place of the images' own. */
    public static TissueSample of(SolvedImages images, Magnitude magnitude) {
        Protocol protocol = images.protocol();
        int contrasts = images.magnitudes().size();
        float[] b1 = images.b1();
        int[] spread = Quantiles.evenSample(b1.length, LOOKED_AT).toArray();
        double[] brightness = Arrays.stream(spread)
                .mapToDouble(i -> IntStream.range(0, contrasts)
                        .mapToDouble(c -> magnitude.at(c, i))
                        .sum())
                .toArray();
        double dimmest = HeadRegion.dimmest(brightness);
        int[] voxels = IntStream.range(0, spread.length)
                .filter(i -> brightness[i] > dimmest)
                .map(i -> spread[i])
                .toArray();
        int size = voxels.length;
        var sample = new TissueSample(
                voxels,
                IntStream.range(0, contrasts)
                        .mapToObj(c -> picked(i -> magnitude.at(c, i), voxels))
                        .toArray(float[][]::new),
                picked(i -> b1[i], voxels),
                new Voxel[size]);
        new VoxelFit(protocol)
                .fit(
                        sample.magnitudes,
                        sample.b1,
                        IntStream.range(0, size).toArray(),
                        (i, voxel) -> sample.fitted[i] = voxel);
        return sample;
    }

    private static float[] picked(IntToDoubleFunction values, int[] voxels) {
        float[] picked = new float[voxels.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = (float) values.applyAsDouble(voxels[i]);
        }
        return picked;
    }

    public double[] r1PerSecond() {
        return Arrays.stream(fitted).mapToDouble(voxel -> 1 / voxel.t1Seconds()).toArray();
    }

    public double[] density() {
        return Arrays.stream(fitted).mapToDouble(Voxel::protonDensity).toArray();
    }

    public int size() {
        return voxels.length;
    }
}
