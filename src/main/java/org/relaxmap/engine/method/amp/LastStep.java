package org.relaxmap.engine.method.amp;

import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Gaps;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;

/**
 * A last step towards the data, for images that no fit follows. The gaps of a dense scan are best filled under a
 * stronger prior than its measured lines need, so the prior is raised, and this step gives those lines their detail back.
 *
 * @param share of the whole effect, from 0 to 1
 */
record LastStep(double share) {
    static final LastStep NONE = new LastStep(0);

    /** A whole step would bring back all of the measured lines' noise. */
    private static final double STEP = 0.8;

    /** With fewer lines, the coils cannot fill what a stronger prior takes away. */
    private static final double DENSE_RATE = 0.25;

    /** With a smaller share of the lines missing, the effect fades, since it has less and less to fill. */
    private static final double WIDE_GAPS = 0.4;

    static LastStep suiting(Problem problem) {
        Encoding encoding = problem.encoding();
        double rate = encoding.meanGain();
        return problem.protocol().maps().isEmpty() && rate >= DENSE_RATE && encoding.gaps() != Gaps.PARTIAL_FOURIER
                ? new LastStep(Math.clamp((1 - rate) / WIDE_GAPS, 0, 1))
                : NONE;
    }

    double priorWeight() {
        return 1 + share;
    }

    /** Overwrites the solution's images. */
    Solution after(Solution solution, Problem problem) {
        if (share == 0) {
            return solution;
        }
        Images images = solution.takeImages(problem.compute());
        problem.encoding().descend(images, share * STEP, images);
        return Solution.of(images, solution.converged(), solution.criterion());
    }
}
