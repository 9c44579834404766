package org.relaxmap.engine.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.Change;
import org.relaxmap.engine.solver.ConjugateGradients;
import org.relaxmap.engine.solver.ImageWavelet;
import org.relaxmap.engine.solver.Momentum;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.solver.Tolerance;
import org.relaxmap.numerics.kernel.Kernels;

/** Minimises ‖y − A Hᵀv‖² / 2 + κ‖v‖₁ for each image by FISTA, with κ in noise standard deviations. */
public record L1(
        @Nullable Integer maxIterations,
        @Nullable Integer waveletOrder,
        @Nullable Double threshold) implements Solver {
    private static final double THRESHOLD = 0.2;
    private static final int MAX_ITERATIONS = 100;
    private static final int USUAL_ITERATIONS = 30;
    private static final Tolerance TOLERANCE = Tolerance.of(1e-3);

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Kernels kernels = problem.compute().kernels();
        Images x = encoding.newImages();
        Images ahead = encoding.newImages();
        double left = new ConjugateGradients(problem, x, ahead, encoding.newImages(), encoding.newImages()).start();
        // Whitening makes the noise's variance 1. Without noise records that is too high, and least squares bounds it.
        double deviation = Math.sqrt(Math.min(1, 1.25 * left / encoding.samples()));
        float kappa = (float) ((threshold == null ? THRESHOLD : threshold) * deviation);
        ahead.copyFrom(x);
        var wavelet = new ImageWavelet(problem, waveletOrder);
        var momentum = new Momentum();
        int size = encoding.box().size();
        List<float[]> steps = problem.compute().perWorker(() -> new float[size]);
        int limit = maxIterations == null ? MAX_ITERATIONS : maxIterations;
        boolean converged = false;
        for (int i = 1; i <= limit && !converged; i++) {
            double residual = encoding.descend(ahead, 1, ahead);
            double variance = residual / encoding.samples();
            double weight = momentum.next();
            var change = new Change(kernels, x.count());
            problem.compute().parallel().forEach(x.count(), (worker, c) -> {
                wavelet.forward(worker, ahead.get(c));
                kernels.softThreshold(ahead.get(c), kappa, 0, size);
                wavelet.inverse(worker, ahead.get(c));
                for (int part = 2 * c; part < 2 * c + 2; part++) {
                    float[] step = steps.get(worker);
                    kernels.combine(1, ahead.part(part), 0, -1, x.part(part), 0, step, 0, size);
                    change.add(c, step, 0, ahead.part(part), 0, size);
                    Momentum.extrapolate(kernels, weight, ahead.part(part), 0, x.part(part), 0, size);
                }
            });
            converged = TOLERANCE.isMetBy(change.relative());
            double done = Monitor.done(i, Math.min(limit, USUAL_ITERATIONS));
            monitor.iteration("sparse recovery", change.relative(), residual, variance, List.of(), done);
        }
        return Solution.of(x, converged, TOLERANCE.criterion("an iteration changed the images"));
    }

    @Override
    public double expectedCost() {
        return 4 + 1.8 * Math.min(maxIterations == null ? MAX_ITERATIONS : maxIterations, USUAL_ITERATIONS);
    }

    @Override
    public double imageSets() {
        return 4;
    }
}
