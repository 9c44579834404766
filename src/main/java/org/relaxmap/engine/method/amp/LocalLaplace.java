package org.relaxmap.engine.method.amp;

import java.util.Arrays;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.GaussianBlur;
import org.relaxmap.numerics.wavelet.Wavelet;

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

    private final Shape size;
    private final GaussianBlur blur;

    /** The neighbours' share, raised where the band's border cuts some off. */
    private final float[] weights;

    private final float[] values;
    private final float[] magnitudes;
    private final float[] sums;

    LocalLaplace(Kernels kernels, Shape size) {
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
            read(coefficients, band, x);
        }
        blur.apply(magnitudes, sums);
        float leastScale = OVERALL_SHARE * overall + Float.MIN_NORMAL;
        float floor = NOISE_FLOOR * (float) Math.sqrt(variance);
        for (int x = 0; x < size.nx(); x++) {
            RowSpan rows = band.filled().get(x);
            threshold(
                    size.indexZFastest(x, rows.first(), 0),
                    size.indexZFastest(x, rows.end(), 0),
                    leastScale,
                    RATE * variance,
                    floor);
            for (int y = rows.first(); y < rows.end(); y++) {
                System.arraycopy(values, size.indexZFastest(x, y, 0), coefficients, band.index(x, y, 0), size.nz());
            }
        }
    }

    /** Takes in a plane's filled rows, and the magnitudes of all. */
    private void read(float[] coefficients, Wavelet.Band band, int x) {
        RowSpan rows = band.filled().get(x);
        for (int y = rows.first(); y < rows.end(); y++) {
            System.arraycopy(coefficients, band.index(x, y, 0), values, size.indexZFastest(x, y, 0), size.nz());
        }
        int from = size.indexZFastest(x, rows.first(), 0);
        int to = size.indexZFastest(x, rows.end(), 0);
        Arrays.fill(magnitudes, size.indexZFastest(x, 0, 0), from, 0);
        for (int i = from; i < to; i++) {
            magnitudes[i] = Math.abs(values[i]);
        }
        Arrays.fill(magnitudes, to, size.indexZFastest(x + 1, 0, 0), 0);
    }

    /** The threshold is the rate times the variance. */
    private void threshold(int from, int to, float leastScale, float numerator, float floor) {
        for (int i = from; i < to; i++) {
            float threshold = numerator / (leastScale + Math.max(0, weights[i] * sums[i] - floor));
            values[i] -= Math.max(-threshold, Math.min(values[i], threshold));
        }
    }
}
