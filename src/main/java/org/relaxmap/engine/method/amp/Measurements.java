package org.relaxmap.engine.method.amp;

import java.util.List;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Gaps;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.QuickStart;

/**
 * The measurement half of message passing, which also estimates the noise variance τw.
 *
 * <p>With its Onsager term, the residual is e = y − Ax + β e′. By induction e = α (y − A u), where α = 1 + β α′ and u is
 * a weighted mean of the iterates, so one image stands in for a second copy of k-space.
 *
 * <p>GAMP's step, N / ‖A‖²_F, is far too long for an MRI operator with GAMP's own small β. But β acts on u as momentum
 * does, and any step below 2 (1 + β) α is stable. So β is raised until it carries that step.
 */
final class Measurements {
    /** In place of the 2 at which the iteration would begin to diverge. */
    private static final double STABLE = 1.7;

    /** A longer step would need so much momentum that the images would swing for long. */
    private static final double MAX_STEP = 12;

    /** The share of the noise that is taken to have gone into the images, at most. */
    private static final double MAX_FITTED = 0.5;

    /** Only the prior fills the side that partial Fourier leaves out, and its threshold grows with the step. */
    private static final double ONE_SIDED_STRETCH = 2.5;

    private final Problem problem;
    private final Damping damping;
    private final Packed mean;
    private final List<float[]> planes;
    private final double fullStep;
    private int iterations = QuickStart.STEPS;
    private double alpha;
    private double beta;
    private double fittedShare;
    private double residualEnergy;

    Measurements(Problem problem, Images start, Damping damping) {
        this.problem = problem;
        this.damping = damping;
        double stretch = problem.encoding().gaps() == Gaps.PARTIAL_FOURIER ? ONE_SIDED_STRETCH : 1;
        fullStep = Math.min(stretch / problem.encoding().meanGain(), MAX_STEP);
        beta = momentum();
        alpha = 1 / (1 - beta);
        mean = problem.encoding().newPacked(2 * start.count());
        mean.setAll(start);
        planes = problem.compute().perWorker(() -> new float[start.box().planeSize()]);
    }

    /** Replaces the estimate x by the measurements' message r, and returns its variance τr. */
    double send(Images x) {
        double step = damping.share() * Math.min(fullStep, STABLE * (1 + beta) * alpha);
        residualEnergy = problem.encoding().descend(x, step, mean);
        damping.after(residualEnergy);
        return step * noiseVariance();
    }

    /** Announces the next estimate, of whose coefficients this share is not zero. */
    void expect(double activeShare) {
        Encoding encoding = problem.encoding();
        iterations++;
        fittedShare = Math.min(MAX_FITTED, activeShare * encoding.unknowns() / encoding.samples());
        beta = momentum();
        alpha = 1 + beta * alpha;
    }

    private double momentum() {
        double carrying = (fullStep - STABLE) / (fullStep + STABLE);
        // Momentum builds up slowly, since the first steps are large.
        return Math.max(fittedShare, Math.min(carrying, iterations / (iterations + 2.0)));
    }

    /** Takes in a plane of that estimate. */
    void receive(int worker, int plane, Images x) {
        float newest = (float) (1 / alpha);
        float[] u = planes.get(worker);
        Support.Rows rows = problem.encoding().support().rows(plane);
        for (int part = 0; part < 2 * x.count(); part++) {
            mean.read(part, plane, u, 0);
            problem.compute().kernels().combine(1 - newest, u, 0, newest, x.part(part), rows.at(), u, 0, rows.length());
            mean.write(part, plane, u, 0);
        }
    }

    /** u, the images whose residual the messages carry. */
    Packed mean() {
        return mean;
    }

    /** The residual's mean square, over the share of the noise that is left in it. */
    double noiseVariance() {
        return residualEnergy / problem.encoding().samples() / (1 - fittedShare);
    }

    double residualEnergy() {
        return residualEnergy;
    }
}
