package org.relaxmap.engine.amp;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Kernels;
import org.relaxmap.numerics.Wavelet;

/** The Laplace prior of each image's wavelet coefficients, with its estimated rate. Contrasts may run in parallel. */
final class LaplacePrior {
    private final Kernels kernels;
    private final double supportVoxels;
    private final double[] lambda;
    private final CoefficientSample sample;

    LaplacePrior(Kernels kernels, Wavelet wavelet, Support support, int contrasts) {
        this.kernels = kernels;
        supportVoxels = (double) support.voxels();
        lambda = new double[contrasts];
        sample = CoefficientSample.of(wavelet, support::contains, support.voxels());
    }

    /** Starts λ from a first estimate's coefficients, and returns their variance. */
    double start(int contrast, ComplexArray coefficients) {
        int size = coefficients.re().length;
        double variance = (kernels.dot(coefficients.re(), 0, coefficients.re(), 0, size)
                        + kernels.dot(coefficients.im(), 0, coefficients.im(), 0, size))
                / supportVoxels;
        lambda[contrast] = variance > 0 ? Math.sqrt(2 / variance) : 1;
        return variance;
    }

    /** Updates λ, replaces noisy coefficients by the most probable ones, and returns the share that is not zero. */
    double shrink(int contrast, ComplexArray coefficients, double variance) {
        float[] magnitudes = new float[sample.indices().length];
        for (int i = 0; i < magnitudes.length; i++) {
            magnitudes[i] = coefficients.magnitude(sample.indices()[i]);
        }
        lambda[contrast] = LaplaceRate.update(lambda[contrast], magnitudes, sample.weights(), variance);
        float threshold = (float) (lambda[contrast] * variance);
        return Math.min(1, kernels.softThreshold(coefficients, threshold, 0, coefficients.re().length) / supportVoxels);
    }

    List<Double> lambda() {
        return Arrays.stream(lambda).boxed().toList();
    }
}
