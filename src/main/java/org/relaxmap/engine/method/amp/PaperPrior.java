package org.relaxmap.engine.method.amp;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.ImageWavelet;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Kernels;

/** The paper's prior: one fixed wavelet transform, and one rate for all the coefficients of each image. */
final class PaperPrior implements WaveletPrior {
    private final Compute compute;
    private final ImageWavelet wavelet;
    private final double supportVoxels;
    private final CoefficientSample sample;

    /** Zero until a contrast has been seen. */
    private final double[] lambda;

    PaperPrior(Problem problem, @Nullable Integer waveletOrder) {
        compute = problem.compute();
        wavelet = new ImageWavelet(problem, waveletOrder);
        Support support = problem.encoding().support();
        supportVoxels = (double) support.voxels();
        sample = CoefficientSample.of(wavelet.real(), support::contains, support.voxels());
        lambda = new double[problem.encoding().contrasts()];
    }

    @Override
    public double denoise(Images images, double variance) {
        double[] active = new double[images.count()];
        compute.parallel().forEach(images.count(), (worker, c) -> {
            ComplexArray coefficients = images.get(c);
            wavelet.forward(worker, coefficients);
            lambda[c] = rate(lambda[c] > 0 ? lambda[c] : firstRate(coefficients), coefficients, variance);
            float threshold = (float) (lambda[c] * variance);
            active[c] = compute.kernels().softThreshold(coefficients, threshold, 0, coefficients.re().length);
            wavelet.inverse(worker, coefficients);
        });
        return Math.min(1, Arrays.stream(active).average().orElseThrow() / supportVoxels);
    }

    private double firstRate(ComplexArray coefficients) {
        Kernels kernels = compute.kernels();
        int size = coefficients.re().length;
        double energy = kernels.dot(coefficients.re(), 0, coefficients.re(), 0, size)
                + kernels.dot(coefficients.im(), 0, coefficients.im(), 0, size);
        return energy > 0 ? Math.sqrt(2 * supportVoxels / energy) : 1;
    }

    private double rate(double before, ComplexArray coefficients, double variance) {
        float[] magnitudes = new float[sample.indices().length];
        for (int i = 0; i < magnitudes.length; i++) {
            magnitudes[i] = coefficients.magnitude(sample.indices()[i]);
        }
        return LaplaceRate.update(before, magnitudes, sample.weights(), variance);
    }

    @Override
    public List<Double> lambda() {
        return Arrays.stream(lambda).boxed().toList();
    }
}
