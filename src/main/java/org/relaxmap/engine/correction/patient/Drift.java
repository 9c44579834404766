package org.relaxmap.engine.correction.patient;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.relaxmap.engine.survey.LineFit;

/**
 * A steady change of the frequency over a run whose lines are in order. It leaves no ghosts, but shifts or blurs each echo
 * in proportion to its echo time, so it shows as a ramp of phase between the last echo's lines and the first's.
 */
final class Drift {
    /** From the first line to the last. A whole turn shifts the image by one voxel. */
    private static final double MAX_RADIANS = 4 * Math.PI;

    private static final double STEP_RADIANS = 0.04;

    /** No line counts for more than this percentile does, since a shift hardly turns the bright central ones. */
    private static final double MAX_WEIGHT = 70;

    /** The share of the lines' weight that must line up along the ramp. */
    private static final double MIN_AGREEMENT = 0.5;

    private Drift() {}

    /** The slope of the lines' phases over their times, or zero if they follow none. */
    static double radiansPerSecond(LineFit fit, double[] seconds) {
        double[] sizes = fit.sizes();
        double most = new Percentile().evaluate(sizes, MAX_WEIGHT);
        double span = seconds[seconds.length - 1] - seconds[0];
        double best = 0;
        double bestAgreement = MIN_AGREEMENT
                * Arrays.stream(sizes).map(size -> Math.min(size, most)).sum();
        // Each line's term is turned on by one step at a time, which needs no sine in the loop.
        int steps = (int) (MAX_RADIANS / STEP_RADIANS);
        double[] re = new double[2 * steps + 1];
        double[] im = new double[2 * steps + 1];
        for (int i = 0; i < sizes.length; i++) {
            double turn = -STEP_RADIANS * (seconds[i] - seconds[0]) / span;
            double angle = StrictMath.atan2(fit.quadrature()[i], fit.inPhase()[i]) - steps * turn;
            double cos = StrictMath.cos(turn);
            double sin = StrictMath.sin(turn);
            double termRe = Math.min(sizes[i], most) * StrictMath.cos(angle);
            double termIm = Math.min(sizes[i], most) * StrictMath.sin(angle);
            for (int s = 0; s < re.length; s++) {
                re[s] += termRe;
                im[s] += termIm;
                double nextRe = termRe * cos - termIm * sin;
                termIm = termRe * sin + termIm * cos;
                termRe = nextRe;
            }
        }
        for (int s = 0; s < re.length; s++) {
            if (Math.hypot(re[s], im[s]) > bestAgreement) {
                bestAgreement = Math.hypot(re[s], im[s]);
                best = (s - steps) * STEP_RADIANS / span;
            }
        }
        return best;
    }
}
