package org.relaxmap.engine.method.amp;

import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Gaps;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.method.Joint;
import org.relaxmap.engine.solver.ModelPrior;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.QuickStart;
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
    public static final String PARTIAL_FOURIER_STAGE = "partial Fourier";

    private static final int MAX_ITERATIONS = 100;
    private static final int USUAL_ITERATIONS = 10;

    /** The first stage. In its last iteration the fit finds the tissue, before the images are drawn towards it. */
    private static final int IMAGE_ITERATIONS = 2;

    private static final float MODEL_PULL = 0.4f;

    /** With partial Fourier, these undo the aliasing before the missing side is filled. */
    private static final int UNALIASING_ITERATIONS = 8;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        if (needsLocalCovariance(problem)) {
            Images start = pass(problem, monitor, LastStep.NONE, true).images();
            Monitor renamed = (_, change, residual, noiseVariance, lambda, done) ->
                    monitor.iteration(PARTIAL_FOURIER_STAGE, change, residual, noiseVariance, lambda, done);
            return new Joint(limit()).resume(problem, renamed, start, UNALIASING_ITERATIONS);
        }
        LastStep last = paperPrior ? LastStep.NONE : LastStep.suiting(problem);
        return last.after(pass(problem, monitor, last, false), problem);
    }

    /**
     * One side of k-space mixes the detail of the magnitude with that of the phase. How the contrasts vary together
     * tells the two apart, but that differs from place to place, and only the prior of {@link Joint} follows it.
     */
    private boolean needsLocalCovariance(Problem problem) {
        return !paperPrior
                && problem.encoding().gaps() == Gaps.PARTIAL_FOURIER
                && new SignalModel(problem.protocol()).isOverdetermined()
                && limit() > UNALIASING_ITERATIONS;
    }

    private Solution pass(Problem problem, Monitor monitor, LastStep last, boolean unaliasOnly) {
        Images x = QuickStart.of(problem.encoding());
        var measurements = new Measurements(problem, x, new Damping(damping == null ? 1 : damping));
        WaveletPrior prior =
                paperPrior ? new PaperPrior(problem, waveletOrder) : new AdaptivePrior(problem, waveletOrder);
        ModelPrior model = new SignalModel(problem.protocol()).isOverdetermined() ? new ModelPrior(problem) : null;
        var mean = new RunningMean(problem, IMAGE_ITERATIONS);
        for (int i = 1; unaliasOnly ? i <= UNALIASING_ITERATIONS : i <= limit() && !mean.settled(); i++) {
            boolean secondStage = model != null && i > IMAGE_ITERATIONS;
            double activeShare = prior.denoise(x, last.priorWeight() * measurements.send(x));
            measurements.expect(activeShare);
            ModelPrior fit = i >= IMAGE_ITERATIONS ? model : null;
            // One sweep, so that each plane is fetched from memory once.
            problem.compute().parallel().forEach(x.box().nx(), (worker, plane) -> {
                if (fit != null) {
                    fit.draw(worker, plane, x, secondStage ? MODEL_PULL : 0);
                }
                measurements.receive(worker, plane, x);
                mean.add(worker, plane, measurements.mean());
            });
            monitor.iteration(
                    secondStage ? "signal model" : "image prior",
                    mean.endIterate(measurements.noiseVariance()),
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
        return 1 + QuickStart.STEPS + 2.2 * Math.min(limit(), USUAL_ITERATIONS);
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
