package org.relaxmap.engine.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.Denoiser;
import org.relaxmap.engine.solver.ModelPrior;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.RunningMean;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.numerics.Parallel;

/**
 * Our method: accelerated gradient steps, each followed by a prior that is learned across all contrasts and by a pull
 * towards the signal model. The prior's random shifts keep the iterates moving, so the result is their running mean.
 */
public record Joint(@Nullable Integer maxIterations) implements Solver {
    private static final int MAX_ITERATIONS = 100;
    private static final int USUAL_ITERATIONS = 11;

    /** More momentum would add up the jitter of the random shifts. */
    private static final double MAX_MOMENTUM = 0.8;

    /** With momentum β, a step is stable below 2 (1 + β) / (1 + 2 β), which is 1.38. */
    private static final double STEP = 1.3;

    /** The first images are too blurred for a prior to learn from, and it costs more than their steps. */
    private static final int LEAST_SQUARES_STEPS = 5;

    /** The iterations that those save. */
    private static final int HEAD_START = 3;

    /** The fit is given this many iterations to find the tissue before the images are drawn towards it. */
    private static final int FREE_ITERATIONS = 1;

    private static final float MODEL_PULL = 0.3f;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        // Its probe is gone before the images take their room.
        var denoiser = new Denoiser(problem);
        Images start = problem.encoding().newImages();
        problem.encoding().copyBackProjectionTo(start);
        return iterate(problem, monitor, denoiser, start, 0, USUAL_ITERATIONS);
    }

    /**
     * Goes on from the images that so many iterations have reached, and overwrites them.
     *
     * @param usual the number of iterations to expect in all
     */
    public Solution resume(Problem problem, Monitor monitor, Images ahead, int before, int usual) {
        return iterate(problem, monitor, new Denoiser(problem), ahead, before, usual);
    }

    private Solution iterate(Problem problem, Monitor monitor, Denoiser denoiser, Images ahead, int before, int usual) {
        Encoding encoding = problem.encoding();
        var momentum = new Extrapolation(problem, ahead);
        Parallel parallel = problem.compute().parallel();
        int steps = before;
        while (steps < LEAST_SQUARES_STEPS) {
            encoding.descend(ahead, STEP, ahead);
            float weight = momentum(++steps);
            parallel.forEach(encoding.box().nx(), (worker, x) -> momentum.apply(worker, x, weight));
        }
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, FREE_ITERATIONS, before == 0 ? HEAD_START : 0);
        for (int i = before + 1; i <= limit() && !mean.settled(); i++) {
            double residual = encoding.descend(ahead, STEP, ahead);
            double noiseVariance = residual / encoding.samples();
            denoiser.denoise(ahead, STEP * noiseVariance);
            float pull = i > before + FREE_ITERATIONS ? MODEL_PULL : 0;
            float weight = momentum(++steps);
            // One sweep, so that each plane is fetched from memory once.
            parallel.forEach(encoding.box().nx(), (worker, x) -> {
                if (model != null) {
                    model.draw(worker, x, ahead, pull);
                }
                mean.add(worker, x, ahead);
                momentum.apply(worker, x, weight);
            });
            double change = mean.endIterate(noiseVariance);
            monitor.iteration("joint prior", change, residual, noiseVariance, List.of(), mean.done(i, usual, limit()));
        }
        momentum.last.copyTo(ahead);
        return mean.solution(ahead);
    }

    private static float momentum(int steps) {
        return (float) Math.min(steps / (steps + 3.0), MAX_MOMENTUM);
    }

    /** Takes each new iterate beyond itself, away from the last. */
    private record Extrapolation(Problem problem, Images ahead, Packed last, List<float[]> planes) {
        Extrapolation(Problem problem, Images ahead) {
            this(
                    problem,
                    ahead,
                    problem.encoding().newPacked(2 * ahead.count()),
                    problem.compute().perWorker(() -> new float[ahead.box().planeSize()]));
            last.setAll(ahead);
        }

        void apply(int worker, int x, float weight) {
            float[] before = planes.get(worker);
            Support.Rows rows = problem.encoding().support().rows(x);
            for (int part = 0; part < 2 * ahead.count(); part++) {
                float[] image = ahead.part(part);
                last.read(part, x, before, 0);
                last.write(part, x, image, rows.at());
                problem.compute()
                        .kernels()
                        .combine(1 + weight, image, rows.at(), -weight, before, 0, image, rows.at(), rows.length());
            }
        }
    }

    private int limit() {
        return maxIterations == null ? MAX_ITERATIONS : maxIterations;
    }

    @Override
    public double expectedCost() {
        return 1 + LEAST_SQUARES_STEPS + 2.5 * Math.min(limit(), USUAL_ITERATIONS);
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
