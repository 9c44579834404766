package org.relaxmap.engine.method.amp;

import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.solver.ModelPrior;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.RunningMean;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.signal.SignalModel;

/**
 * Approximate message passing with parameter estimation (Huang, Lah, Allen and Qiu, arXiv:2307.02015): first under the
 * wavelet prior alone, then also under the signal model.
 *
 * <p>The paper's second stage has another Onsager term, for the wavelet transform. That suits a random matrix, but
 * makes a unitary one ring, so here the prior's estimate goes to the signal model as it is.
 *
 * @param paperPrior whether to take the paper's prior in place of ours
 */
public record AmpPe(
        boolean paperPrior,
        @Nullable Integer maxIterations,
        @Nullable Integer waveletOrder,
        @Nullable Double damping) implements Solver {
    private static final int MAX_ITERATIONS = 100;
    private static final int USUAL_ITERATIONS = 15;

    /** The first stage, in which the fit finds the tissue before the images are drawn towards it. */
    private static final int IMAGE_ITERATIONS = 3;

    private static final float MODEL_PULL = 0.4f;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Images x = problem.encoding().newImages();
        problem.encoding().copyBackProjectionTo(x);
        var measurements = new Measurements(problem, x, new Damping(damping == null ? 1 : damping));
        WaveletPrior prior =
                paperPrior ? new PaperPrior(problem, waveletOrder) : new AdaptivePrior(problem, waveletOrder);
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, IMAGE_ITERATIONS);
        for (int i = 1; i <= limit() && !mean.settled(); i++) {
            boolean secondStage = model != null && i > IMAGE_ITERATIONS;
            double activeShare = prior.denoise(x, measurements.send(x));
            if (model != null) {
                model.draw(x, secondStage ? MODEL_PULL : 0);
            }
            measurements.receive(x, activeShare);
            monitor.iteration(
                    secondStage ? "signal model" : "image prior",
                    mean.add(measurements.mean(), measurements.noiseVariance()),
                    measurements.residualEnergy(),
                    measurements.noiseVariance(),
                    prior.lambda(),
                    mean.done(i, USUAL_ITERATIONS, limit()));
        }
        measurements.mean().copyTo(x);
        return mean.solution(x);
    }

    private int limit() {
        return maxIterations == null ? MAX_ITERATIONS : maxIterations;
    }

    @Override
    public double expectedCost() {
        return 1 + 2.2 * Math.min(limit(), USUAL_ITERATIONS);
    }

    @Override
    public boolean letsWeakCoilsLag() {
        return true;
    }

    @Override
    public double imageSets() {
        // The images; and packed, their mean, the weak coils' part, the phase and the running mean.
        return 1 + 3 * Packed.SHARE;
    }
}
