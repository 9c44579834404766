package org.relaxmap.engine.solver;

import java.util.List;

/** Hears of each iteration of a method. It throws if the run has diverged or is to stop. */
public interface Monitor {
    /**
     * Reports an iteration.
     *
     * @param residualEnergy ‖y − Ax‖²
     * @param done the expected share of the method's time that has passed
     */
    void iteration(
            String stage,
            double relativeChange,
            double residualEnergy,
            double noiseVariance,
            List<Double> lambda,
            double done);

    /** The share done after an iteration. Near and beyond the usual count, it expects a few more. */
    static double done(int iteration, int usualIterations) {
        return iteration / Math.max(usualIterations, iteration + 0.05 * usualIterations);
    }
}
