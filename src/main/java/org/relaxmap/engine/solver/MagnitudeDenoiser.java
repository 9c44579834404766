package org.relaxmap.engine.solver;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * Applies the {@link BandPrior} to magnitude images, in place. Each pass takes its share of the noise at a shift of its
 * own, which hides the wavelets' grid as a mean over shifts would, and needs no copy of the images.
 */
public final class MagnitudeDenoiser {
    private static final int LEVELS = 3;

    /** On every level, two pairs of opposite shifts. */
    private static final int[] SHIFTS = {0b000_000_000, 0b111_111_111, 0b100_010_001, 0b011_101_110};

    private MagnitudeDenoiser() {}

    /** @param noiseSd in each voxel, above zero and smooth */
    public static void denoise(
            Compute compute, Shape box, List<float[]> images, float[] noiseSd, DoubleConsumer progress) {
        var random = new SplittableRandom(2);
        compute.parallel().forEach(images.size(), c -> {
            float[] image = images.get(c);
            for (int i = 0; i < image.length; i++) {
                image[i] /= noiseSd[i];
            }
        });
        for (int pass = 0; pass < SHIFTS.length; pass++) {
            var wavelet = new Wavelet(compute.kernels(), box, SpinningWavelet.ORDER, LEVELS, SHIFTS[pass]);
            List<Wavelet.Scratch> scratch = compute.perWorker(wavelet::newScratch);
            double[] coverage = new double[wavelet.detailBands().size()];
            Arrays.fill(coverage, 1);
            compute.parallel()
                    .forEach(images.size(), (worker, c) -> wavelet.forward(images.get(c), scratch.get(worker)));
            new BandPrior(compute, wavelet, coverage, 1, images.size())
                    .shrink(new float[][][] {images.toArray(float[][]::new)}, 1.0 / SHIFTS.length, random);
            compute.parallel()
                    .forEach(images.size(), (worker, c) -> wavelet.inverse(images.get(c), scratch.get(worker)));
            progress.accept((pass + 1.0) / SHIFTS.length);
        }
        compute.parallel().forEach(images.size(), c -> {
            float[] image = images.get(c);
            for (int i = 0; i < image.length; i++) {
                image[i] = Math.max(0, image[i] * noiseSd[i]);
            }
        });
    }
}
