package org.relaxmap.numerics.wavelet;

import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.LaguerreSolver;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** Daubechies' orthogonal filters, by spectral factorisation. */
final class Daubechies {
    private Daubechies() {}

    /** The minimum-phase low-pass filter with {@code order} vanishing moments: 2 × order taps that sum to √2. */
    static double[] lowPass(int order) {
        Complex[] filter = {Complex.ONE};
        for (int i = 0; i < order; i++) {
            filter = withRoot(filter, Complex.ONE.negate());
        }
        if (order > 1) {
            double[] polynomial = new double[order];
            Arrays.setAll(polynomial, k -> CombinatoricsUtils.binomialCoefficientDouble(order - 1 + k, k));
            for (Complex y : new LaguerreSolver(1e-14, 1e-14).solveAllComplex(polynomial, 0)) {
                // z + 1/z = 2 − 4y has one solution inside the unit circle.
                Complex mean = Complex.ONE.subtract(y.multiply(2));
                Complex z = mean.add(mean.multiply(mean).subtract(1).sqrt());
                filter = withRoot(filter, z.abs() < 1 ? z : z.reciprocal());
            }
        }
        double sum = Arrays.stream(filter).mapToDouble(Complex::getReal).sum();
        return Arrays.stream(filter)
                .mapToDouble(tap -> tap.getReal() * Math.sqrt(2) / sum)
                .toArray();
    }

    static double[] highPass(double[] lowPass) {
        double[] highPass = new double[lowPass.length];
        Arrays.setAll(highPass, t -> (t % 2 == 0 ? 1 : -1) * lowPass[lowPass.length - 1 - t]);
        return highPass;
    }

    private static Complex[] withRoot(Complex[] filter, Complex root) {
        Complex[] longer = Arrays.copyOf(filter, filter.length + 1);
        longer[filter.length] = Complex.ZERO;
        for (int t = 0; t < filter.length; t++) {
            longer[t + 1] = longer[t + 1].subtract(filter[t].multiply(root));
        }
        return longer;
    }
}
