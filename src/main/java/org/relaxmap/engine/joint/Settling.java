package org.relaxmap.engine.joint;

import java.util.ArrayList;
import java.util.List;

/** Decides when the running mean has settled. Its jitter grows with the noise, so steps are judged against that. */
final class Settling {
    static final String CRITERION = "the running mean of the images moved by only a small part of the noise";

    /** Until the momentum has built up, small steps do not show that the end is near. */
    private static final int FEWEST_ITERATIONS = 20;

    private static final double SMALL_IN_NOISE = 0.07;

    /** With next to no noise, the relative change decides. */
    private static final double SMALL_RELATIVE = 2e-4;

    /** A step below this that has not fallen for a whole cycle of shifts is jitter, which never ends. */
    private static final double JITTER_IN_NOISE = 0.2;

    private static final int CYCLE = 8;

    private final List<Double> steps = new ArrayList<>();

    /** {@code inNoise} is the mean's root-mean-square step, in noise standard deviations. */
    boolean settledAfter(double inNoise, double relativeChange) {
        steps.add(inNoise);
        if (steps.size() < FEWEST_ITERATIONS) {
            return false;
        }
        boolean jitter = inNoise < JITTER_IN_NOISE && inNoise > 0.95 * steps.get(steps.size() - 1 - CYCLE);
        return inNoise < SMALL_IN_NOISE || relativeChange < SMALL_RELATIVE || jitter;
    }
}
