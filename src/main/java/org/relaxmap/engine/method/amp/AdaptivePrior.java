package org.relaxmap.engine.method.amp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.SpinningWavelet;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * Our prior. Its transform is still unitary, but makes the images far sparser: a {@link SpinningWavelet}, then a
 * {@link ContrastRotation}. Each real coefficient has a rate of its own, from {@link LocalLaplace}.
 */
final class AdaptivePrior implements WaveletPrior {
    private final Compute compute;
    private final SpinningWavelet wavelet;
    private final CoefficientSample details;
    private final ContrastRotation rotation;
    private final List<Map<Shape, LocalLaplace>> shrinkers;
    private final double[] lambda;

    AdaptivePrior(Problem problem, @Nullable Integer waveletOrder) {
        compute = problem.compute();
        wavelet = new SpinningWavelet(problem, waveletOrder == null ? SpinningWavelet.ORDER : waveletOrder);
        Support support = problem.encoding().support();
        details = CoefficientSample.ofDetails(wavelet.real(), support::contains, support.voxels());
        rotation = new ContrastRotation(compute, problem.encoding().contrasts(), details);
        shrinkers = compute.perWorker(HashMap::new);
        lambda = new double[problem.encoding().contrasts()];
    }

    @Override
    public double denoise(Images images, double variance) {
        wavelet.forward(images);
        rotation.apply(images, wavelet.real());
        List<Wavelet.Band> bands = wavelet.real().detailBands();
        double[] active = new double[2 * images.count()];
        compute.parallel().forEach(active.length, (worker, part) -> {
            float[] coefficients = images.part(part);
            double overall = details.mean(coefficients, Math::abs);
            // Real and imaginary parts each carry half of the variance.
            shrink(shrinkers.get(worker), bands, coefficients, (float) overall, (float) (variance / 2));
            active[part] = details.mean(coefficients, value -> value == 0 ? 0 : 1);
            if (part % 2 == 0) {
                lambda[part / 2] = overall > 0 ? 1 / overall : 0;
            }
        });
        rotation.undo(images, wavelet.real());
        wavelet.inverse(images);
        return Arrays.stream(active).average().orElseThrow();
    }

    private void shrink(
            Map<Shape, LocalLaplace> bySize,
            List<Wavelet.Band> bands,
            float[] coefficients,
            float overall,
            float variance) {
        for (Wavelet.Band band : bands) {
            bySize.computeIfAbsent(band.size(), size -> new LocalLaplace(compute.kernels(), size))
                    .shrink(coefficients, band, overall, variance);
        }
    }

    /** The overall rate of each component's real part, the strongest component first. */
    @Override
    public List<Double> lambda() {
        return Arrays.stream(lambda).boxed().toList();
    }
}
