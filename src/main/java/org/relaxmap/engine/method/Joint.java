package org.relaxmap.engine.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.Denoiser;
import org.relaxmap.engine.solver.ModelPrior;
import org.relaxmap.engine.solver.Momentum;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.RunningMean;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.signal.SignalModel;

/**
 * Our method: accelerated gradient steps, each followed by a prior that is learned across all contrasts and by a pull
 * towards the signal model. The prior's random shifts keep the iterates moving, so the result is their running mean.
 */
public record Joint(@Nullable Integer maxIterations) implements Solver {
    private static final int MAX_ITERATIONS = 100;
    private static final int USUAL_ITERATIONS = 14;

    /** More momentum would add up the jitter of the random shifts. */
    private static final double MAX_MOMENTUM = 0.8;

    /** With momentum β, a step is stable below 2 (1 + β) / (1 + 2 β), which is 1.38. */
    private static final double STEP = 1.3;

    /** The first images are too blurred for a prior to learn from. */
    private static final int LEAST_SQUARES_STEPS = 2;

    /** The fit is given this many iterations to find the tissue before the images are drawn towards it. */
    private static final int FREE_ITERATIONS = 1;

    private static final float MODEL_PULL = 0.3f;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Images ahead = encoding.newImages();
        Packed last = encoding.newPacked(2 * ahead.count());
        encoding.copyBackProjectionTo(ahead);
        problem.compute().parallel().forEach(2 * ahead.count(), part -> last.set(part, ahead.part(part)));
        int steps = 0;
        while (steps < LEAST_SQUARES_STEPS) {
            encoding.descend(ahead, STEP, ahead);
            extrapolate(problem, ++steps, ahead, last);
        }
        var denoiser = new Denoiser(problem);
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, FREE_ITERATIONS);
        for (int i = 1; i <= limit() && !mean.settled(); i++) {
            double residual = encoding.descend(ahead, STEP, ahead);
            double noiseVariance = residual / encoding.samples();
            denoiser.denoise(ahead, STEP * noiseVariance);
            if (model != null) {
                model.draw(ahead, i > FREE_ITERATIONS ? MODEL_PULL : 0);
            }
            double change = mean.add(ahead, noiseVariance);
            extrapolate(problem, ++steps, ahead, last);
            double done = Monitor.done(i, Math.min(limit(), USUAL_ITERATIONS));
            monitor.iteration("joint prior", change, residual, noiseVariance, List.of(), done);
        }
        last.copyTo(problem.compute(), ahead);
        return mean.solution(ahead);
    }

    private static void extrapolate(Problem problem, int steps, Images ahead, Packed last) {
        double weight = Math.min(steps / (steps + 3.0), MAX_MOMENTUM);
        Compute compute = problem.compute();
        compute.parallel().forEach(2 * ahead.count(), part -> {
            for (Support.Rows rows : last.support().rows()) {
                Momentum.extrapolate(
                        compute.kernels(),
                        weight,
                        ahead.part(part),
                        rows.at(),
                        last.part(part),
                        rows.packedAt(),
                        rows.length());
            }
        });
    }

    private int limit() {
        return maxIterations == null ? MAX_ITERATIONS : maxIterations;
    }

    @Override
    public double expectedCost() {
        return 3 + 2.0 * Math.min(limit(), USUAL_ITERATIONS);
    }

    @Override
    public double imageSets() {
        return 3;
    }
}
