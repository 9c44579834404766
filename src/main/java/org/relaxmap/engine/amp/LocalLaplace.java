package org.relaxmap.engine.amp;

import java.util.Arrays;
import org.relaxmap.numerics.Box;
import org.relaxmap.numerics.GaussianBlur;
import org.relaxmap.numerics.Kernels;
import org.relaxmap.numerics.Wavelet;

/**
 * The soft threshold of a Laplace prior whose rate each coefficient learns from its neighbours, so that it is low along
 * an edge or a vein and high in plain tissue. For bands of one size, and one thread.
 */
final class LocalLaplace {
    /** The width of the neighbourhood, in coefficients. */
    private static final double SIGMA = 0.8;

    /** The whole image's share of each estimate, which lets a coefficient among zeros come back. */
    private static final float OVERALL_SHARE = 0.1f;

    /** This many noise deviations of the neighbours' mean magnitude are put down to their noise. */
    private static final float NOISE_FLOOR = 0.4f;

    /** The rate is this over the mean magnitude. With 1, the most likely value, faint detail is lost. */
    private static final float RATE = 0.7f;

    private final Box size;
    private final GaussianBlur blur;

    /** The neighbours' share, raised where the band's border cuts some off. */
    private final float[] weights;

    private final float[] values;
    private final float[] magnitudes;
    private final float[] sums;

    LocalLaplace(Kernels kernels, Box size) {
        this.size = size;
        blur = new GaussianBlur(kernels, size, SIGMA, SIGMA, SIGMA);
        values = new float[size.size()];
        magnitudes = new float[size.size()];
        sums = new float[size.size()];
        weights = new float[size.size()];
        Arrays.fill(magnitudes, 1);
        blur.apply(magnitudes, sums);
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (1 - OVERALL_SHARE) / sums[i];
        }
    }

    /** Shrinks a band of real coefficients, whose mean magnitude over all bands is {@code overall}. */
    void shrink(float[] coefficients, Wavelet.Band band, float overall, float variance) {
        for (int x = 0; x < size.nx(); x++) {
            for (int y = 0; y < size.ny(); y++) {
                System.arraycopy(coefficients, band.index(x, y, 0), values, size.index(x, y, 0), size.nz());
            }
        }
        for (int i = 0; i < values.length; i++) {
            magnitudes[i] = Math.abs(values[i]);
        }
        blur.apply(magnitudes, sums);
        threshold(
                OVERALL_SHARE * overall + Float.MIN_NORMAL, RATE * variance, NOISE_FLOOR * (float) Math.sqrt(variance));
        for (int x = 0; x < size.nx(); x++) {
            for (int y = 0; y < size.ny(); y++) {
                System.arraycopy(values, size.index(x, y, 0), coefficients, band.index(x, y, 0), size.nz());
            }
        }
    }

    /** The threshold is the rate times the variance. */
    private void threshold(float leastScale, float numerator, float floor) {
        for (int i = 0; i < values.length; i++) {
            float threshold = numerator / (leastScale + Math.max(0, weights[i] * sums[i] - floor));
            values[i] -= Math.max(-threshold, Math.min(values[i], threshold));
        }
    }
}
