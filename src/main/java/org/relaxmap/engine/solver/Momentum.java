package org.relaxmap.engine.solver;

import org.relaxmap.numerics.kernel.Kernels;

/** Beck and Teboulle's (FISTA) sequence of extrapolation weights. */
public final class Momentum {
    private double t = 1;

    /**
     * Takes a run of the new iterate from {@code ahead} into {@code last}, and leaves {@code ahead} extrapolated beyond
     * it by the weight.
     */
    public static void extrapolate(
            Kernels kernels, double weight, float[] ahead, int at, float[] last, int lastAt, int length) {
        kernels.combine(1, ahead, at, -1, last, lastAt, last, lastAt, length);
        kernels.combine(1, ahead, at, (float) weight, last, lastAt, ahead, at, length);
        kernels.combine(1, ahead, at, (float) -weight, last, lastAt, last, lastAt, length);
    }

    public double next() {
        double before = t;
        t = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
        return (before - 1) / t;
    }
}
