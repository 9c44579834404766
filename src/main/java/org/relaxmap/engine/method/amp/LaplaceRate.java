package org.relaxmap.engine.method.amp;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Estimates the rate λ of a Laplace prior from noisy magnitudes, by Newton steps on their marginal likelihood. */
final class LaplaceRate {
    private static final int NEWTON_STEPS = 2;
    private static final int REACH = 8;
    private static final int PER_UNIT = 128;

    /** The mean of a unit Gaussian at t that is cut off below zero, for t from −REACH to REACH. */
    private static final double[] CUT_MEAN = new double[2 * REACH * PER_UNIT + 2];

    static {
        Arrays.setAll(CUT_MEAN, i -> {
            double t = (double) i / PER_UNIT - REACH;
            return t + Math.sqrt(2 / Math.PI) * StrictMath.exp(-t * t / 2) / Erf.erfc(-t / Math.sqrt(2));
        });
    }

    private LaplaceRate() {}

    /** {@code variance} is that of the noise on the magnitudes. */
    static double update(double lambda, float[] magnitudes, double[] weights, double variance) {
        double deviation = Math.sqrt(variance);
        double count = Arrays.stream(weights).sum();
        double rate = lambda;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double means = 0;
            double variances = 0;
            for (int i = 0; i < magnitudes.length; i++) {
                double u = magnitudes[i] - variance * rate;
                double d = deviation * cutMean(u / deviation);
                means += weights[i] * d;
                variances += weights[i] * (variance + (u - d) * d);
            }
            double slope = 1 / rate - means / count;
            double curvature = variances / count - 1 / (rate * rate);
            double next = curvature < 0 ? rate - slope / curvature : rate * (slope > 0 ? 1.1 : 0.9);
            rate = Math.max(rate / 5, Math.min(next, rate * 5));
        }
        return rate;
    }

    private static double cutMean(double t) {
        if (!(t < REACH)) {
            return t;
        }
        if (t <= -REACH) {
            // Laplace's continued fraction for the Gaussian tail.
            return -1 / (t + 2 / (t + 3 / (t + 4 / t)));
        }
        double position = (t + REACH) * PER_UNIT;
        int below = (int) position;
        return CUT_MEAN[below] + (position - below) * (CUT_MEAN[below + 1] - CUT_MEAN[below]);
    }
}
