package org.relaxmap.engine.solver;

import java.util.SplittableRandom;
import org.relaxmap.engine.encoding.Images;

/** Applies the {@link BandPrior} to images. */
public final class Denoiser {
    private final SplittableRandom random = new SplittableRandom(2);
    private final SpinningWavelet wavelet;
    private final BandPrior prior;

    public Denoiser(Problem problem) {
        wavelet = new SpinningWavelet(problem, SpinningWavelet.ORDER);
        double[] coverage = BandCoverage.estimate(problem, wavelet.real(), random);
        prior = new BandPrior(
                problem.compute(),
                wavelet.real(),
                coverage,
                2,
                problem.encoding().contrasts());
    }

    /**
     * In place.
     *
     * @param stretch how many times longer than usual the step to these images was
     */
    public void denoise(Images images, double noiseVariance, double stretch) {
        wavelet.forward(images);
        prior.shrink(images, noiseVariance, stretch, random);
        wavelet.inverse(images);
    }
}
