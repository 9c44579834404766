package org.relaxmap.engine.solver;

import java.util.SplittableRandom;
import org.relaxmap.engine.encoding.Images;

/** Applies the {@link BandPrior} to images. It holds half a set of images, and an image for each worker. */
public final class Denoiser {
    private final SplittableRandom random = new SplittableRandom(2);
    private final SpinningWavelet wavelet;
    private final BandPrior prior;

    public Denoiser(Problem problem) {
        wavelet = new SpinningWavelet(problem, SpinningWavelet.ORDER);
        double[] coverage = BandCoverage.estimate(problem, wavelet.real(), wavelet.spare(0), random);
        prior = new BandPrior(
                problem.compute(),
                wavelet.real(),
                coverage,
                2,
                problem.encoding().contrasts());
    }

    /** In place. */
    public void denoise(Images images, double noiseVariance) {
        wavelet.forward(images);
        prior.shrink(images, noiseVariance, random);
        wavelet.inverse(images);
    }
}
