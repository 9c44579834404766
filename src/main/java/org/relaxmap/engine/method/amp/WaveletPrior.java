package org.relaxmap.engine.method.amp;

import java.util.List;
import org.relaxmap.engine.encoding.Images;

/** A Laplace prior on the images' wavelet coefficients, whose rates are estimated from what it is shown. */
interface WaveletPrior {
    /**
     * Updates the rates, and replaces images that have noise of this variance by the most probable ones. Returns the
     * share of the coefficients that is not zero.
     */
    double denoise(Images images, double variance);

    /** As many rates as there are contrasts. */
    List<Double> lambda();
}
