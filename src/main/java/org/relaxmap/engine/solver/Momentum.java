package org.relaxmap.engine.solver;

/** Beck and Teboulle's (FISTA) sequence of extrapolation weights. */
public final class Momentum {
    private double t = 1;

    public double next() {
        double before = t;
        t = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
        return (before - 1) / t;
    }
}
