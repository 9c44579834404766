package org.relaxmap.engine.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.solver.Denoiser;
import org.relaxmap.engine.solver.ModelPrior;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.QuickStart;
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
    private static final int USUAL_ITERATIONS = 10;

    /** The fit is given this many iterations to find the tissue before the images are drawn towards it. */
    private static final int FREE_ITERATIONS = 1;

    private static final float MODEL_PULL = 0.25f;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        // Its probe is gone before the images take their room.
        var denoiser = new Denoiser(problem);
        return iterate(problem, monitor, denoiser, QuickStart.of(problem.encoding()), 0);
    }

    /** Goes on from the images that so many iterations have reached, and overwrites them. */
    public Solution resume(Problem problem, Monitor monitor, Images ahead, int before) {
        return iterate(problem, monitor, new Denoiser(problem), ahead, before);
    }

    private Solution iterate(Problem problem, Monitor monitor, Denoiser denoiser, Images ahead, int before) {
        Encoding encoding = problem.encoding();
        var inertia = new Inertia(problem, ahead);
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, FREE_ITERATIONS);
        for (int i = before + 1; i <= limit() && !mean.settled(); i++) {
            double residual = inertia.descend();
            double noiseVariance = residual / encoding.samples();
            denoiser.denoise(ahead, inertia.step() * noiseVariance, inertia.stretch());
            float pull = i > before + FREE_ITERATIONS ? MODEL_PULL : 0;

            // One sweep, so that each plane is fetched from memory once.
            problem.compute().parallel().forEach(encoding.box().nx(), (worker, x) -> {
                if (model != null) {
                    model.draw(worker, x, ahead, pull);
                }
                mean.add(worker, x, ahead);
                inertia.extrapolate(worker, x);
            });
            double change = mean.endIterate(noiseVariance);
            monitor.iteration(
                    "joint prior", change, residual, noiseVariance, List.of(), mean.done(i, USUAL_ITERATIONS, limit()));
        }
        inertia.stop();
        return mean.solution(ahead);
    }

    private int limit() {
        return maxIterations == null ? MAX_ITERATIONS : maxIterations;
    }

    @Override
    public double expectedCost() {
        return 1 + QuickStart.STEPS + 2.5 * Math.min(limit(), USUAL_ITERATIONS);
    }

    @Override
    public boolean letsWeakCoilsLag() {
        return true;
    }

    @Override
    public double imageSets() {
        // The images; and packed, the last ones, the weak coils' part, the phase and the running mean.
        return 1 + 3 * Packed.SHARE;
    }
}
