package org.relaxmap.engine.method.grasp;

import java.util.ArrayDeque;
import java.util.Deque;
import org.relaxmap.numerics.kernel.Kernels;

/** Limited-memory BFGS with a backtracking line search, on floats; Commons Math has no quasi-Newton method. */
record Lbfgs(Kernels kernels) {
    private static final int MEMORY = 5;
    private static final int BACKTRACKS = 8;
    private static final double SUFFICIENT_DECREASE = 1e-4;

    interface Objective {
        /** Returns the value at a point, and writes the gradient there. */
        double evaluate(float[] point, float[] gradient);
    }

    private record Pair(float[] step, float[] gradientChange, double curvature) {}

    /**
     * Improves {@code point} in place. {@code value} and {@code gradient} are those at the start, and the gradient is
     * overwritten. {@code firstStep} multiplies the gradient while no curvature is known.
     */
    void minimise(
            Objective objective, float[] point, double value, float[] gradient, double firstStep, int iterations) {
        Deque<Pair> pairs = new ArrayDeque<>();
        float[] trial = new float[point.length];
        double current = value;
        for (int i = 0; i < iterations; i++) {
            Pair spare = pairs.size() == MEMORY
                    ? pairs.removeLast()
                    : new Pair(new float[point.length], new float[point.length], 0);
            float[] step = spare.step;
            float[] nextGradient = spare.gradientChange;
            direction(pairs, gradient, firstStep, step);
            double next;
            for (int tries = 0; ; tries++) {
                combine(1, point, 1, step, trial);
                next = objective.evaluate(trial, nextGradient);
                if (next < current + SUFFICIENT_DECREASE * dot(gradient, step)) {
                    break;
                }
                if (tries == BACKTRACKS) {
                    return;
                }
                combine(0.25, step, 0, step, step);
            }
            current = next;
            System.arraycopy(trial, 0, point, 0, point.length);
            combine(1, nextGradient, -1, gradient, nextGradient);
            combine(1, gradient, 1, nextGradient, gradient);
            double curvature = dot(step, nextGradient);
            if (curvature > 0) {
                pairs.addFirst(new Pair(step, nextGradient, curvature));
            }
        }
    }

    /** The two-loop recursion. The newest pair is first. */
    private void direction(Deque<Pair> pairs, float[] gradient, double firstStep, float[] step) {
        combine(-1, gradient, 0, gradient, step);
        double[] weights = new double[pairs.size()];
        int k = 0;
        for (Pair pair : pairs) {
            weights[k] = dot(pair.step, step) / pair.curvature;
            combine(1, step, -weights[k++], pair.gradientChange, step);
        }
        Pair newest = pairs.peekFirst();
        double scale =
                newest == null ? firstStep : newest.curvature / dot(newest.gradientChange, newest.gradientChange);
        combine(scale, step, 0, step, step);
        for (Pair pair : pairs.reversed()) {
            combine(1, step, weights[--k] - dot(pair.gradientChange, step) / pair.curvature, pair.step, step);
        }
    }

    private double dot(float[] a, float[] b) {
        return kernels.dot(a, 0, b, 0, a.length);
    }

    private void combine(double alpha, float[] a, double beta, float[] b, float[] target) {
        kernels.combine((float) alpha, a, 0, (float) beta, b, 0, target, 0, target.length);
    }
}
