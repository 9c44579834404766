package org.relaxmap.engine.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.ConjugateGradients;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.solver.Tolerance;

/** Least squares for each image, stopped early, since its later steps fit noise. */
public record LeastSquares(@Nullable Integer maxIterations) implements Solver {
    private static final int MAX_ITERATIONS = 30;
    private static final int USUAL_ITERATIONS = 5;
    private static final Tolerance TOLERANCE = Tolerance.of(0.08);

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Images x = encoding.newImages();
        var steps =
                new ConjugateGradients(problem, x, encoding.newImages(), encoding.newImages(), encoding.newImages());
        int limit = maxIterations == null ? MAX_ITERATIONS : maxIterations;
        boolean converged = false;
        for (int i = 1; i <= limit && !converged; i++) {
            double before = steps.residualEnergy();
            steps.step();
            double residual = steps.residualEnergy();
            double change = (before - residual) / residual;
            converged = TOLERANCE.isMetBy(change);
            double done = Monitor.done(i, Math.min(limit, USUAL_ITERATIONS));
            monitor.iteration("least squares", change, residual, residual / encoding.samples(), List.of(), done);
        }
        return Solution.of(x, converged, TOLERANCE.criterion("a step lowered the squared residual"));
    }

    @Override
    public double expectedCost() {
        return 1.3 * USUAL_ITERATIONS;
    }

    @Override
    public double imageSets() {
        return 4;
    }
}
