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
        Images start = problem.encoding().newImages();
        problem.encoding().copyBackProjectionTo(start);
        return resume(problem, monitor, start, 0, USUAL_ITERATIONS);
    }

    /**
     * Goes on from the images that so many iterations have reached, and overwrites them.
     *
     * @param usual the number of iterations to expect in all
     */
    public Solution resume(Problem problem, Monitor monitor, Images ahead, int before, int usual) {
        Encoding encoding = problem.encoding();
        var denoiser = new Denoiser(problem);
        Packed last = encoding.newPacked(2 * ahead.count());
        last.setAll(ahead);
        int steps = before;
        while (steps < LEAST_SQUARES_STEPS) {
            encoding.descend(ahead, STEP, ahead);
            extrapolate(problem, ++steps, ahead, last);
        }
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, FREE_ITERATIONS);
        for (int i = before + 1; i <= limit() && !mean.settled(); i++) {
            double residual = encoding.descend(ahead, STEP, ahead);
            double noiseVariance = residual / encoding.samples();
            denoiser.denoise(ahead, STEP * noiseVariance);
            if (model != null) {
                model.draw(ahead, i > before + FREE_ITERATIONS ? MODEL_PULL : 0);
            }
            double change = mean.add(ahead, noiseVariance);
            extrapolate(problem, ++steps, ahead, last);
            double done = mean.done(i, usual, limit());
            monitor.iteration("joint prior", change, residual, noiseVariance, List.of(), done);
        }
        last.copyTo(ahead);
        return mean.solution(ahead);
    }

    private static void extrapolate(Problem problem, int steps, Images ahead, Packed last) {
        float weight = (float) Math.min(steps / (steps + 3.0), MAX_MOMENTUM);
        Compute compute = problem.compute();
        List<float[]> planes = compute.perWorker(() -> new float[ahead.box().planeSize()]);
        compute.parallel().forEach(2 * ahead.count(), (worker, part) -> {
            float[] before = planes.get(worker);
            float[] image = ahead.part(part);
            for (int x = 0; x < ahead.box().nx(); x++) {
                Support.Rows rows = problem.encoding().support().rows(x);
                last.read(part, x, before, 0);
                last.write(part, x, image, rows.at());
                compute.kernels()
                        .combine(1 + weight, image, rows.at(), -weight, before, 0, image, rows.at(), rows.length());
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
    public boolean letsWeakCoilsLag() {
        return true;
    }

    @Override
    public double imageSets() {
        // The images; and packed, the last ones, the weak coils' part, the phase and the running mean.
        return 1 + 3 * Packed.SHARE;
    }
}
