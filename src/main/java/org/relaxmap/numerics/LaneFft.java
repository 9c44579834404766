package org.relaxmap.numerics;

import static org.relaxmap.numerics.VectorKernels.LANES;

import java.util.List;

/**
 * An in-place Fourier transform of one signal in each lane, with no shuffles. A point is a vector of real parts followed
 * by one of imaginary parts. The spectrum stays in the scrambled order of its {@link FftPlan}. For one thread.
 */
final class LaneFft {
    /** Floats in a point. */
    static final int POINT = 2 * LANES;

    private final Pass[] passes;

    /** One radix's butterflies over the whole signal, which starts at {@code base}. */
    interface Pass {
        void forward(float[] data, int base);

        void adjoint(float[] data, int base);
    }

    /** Runs the given leading radices of a transform of n points. */
    LaneFft(int n, List<Integer> radices) {
        passes = new Pass[radices.size()];
        int span = n;
        for (int i = 0; i < passes.length; i++) {
            int radix = radices.get(i);
            float[] twiddles = twiddles(radix, span);
            int length = n * POINT;
            span /= radix;
            int step = span * POINT;
            passes[i] = switch (radix) {
                case 2 -> new Butterflies.Radix2(length, step, twiddles);
                case 3 -> new Butterflies.Radix3(length, step, twiddles);
                case 4 -> new Butterflies.Radix4(length, step, twiddles);
                default -> new PrimePass(radix, length, step, twiddles);
            };
        }
    }

    /** [butterfly][output from 1][cos, sin] of exp(−2πi × butterfly × output / span). */
    private static float[] twiddles(int radix, int span) {
        float[] twiddles = new float[span / radix * (radix - 1) * 2];
        for (int j = 0, at = 0; j < span / radix; j++) {
            for (int k = 1; k < radix; k++) {
                double angle = -2 * Math.PI * j * k / span;
                twiddles[at++] = (float) StrictMath.cos(angle);
                twiddles[at++] = (float) StrictMath.sin(angle);
            }
        }
        return twiddles;
    }

    void forward(float[] data, int base) {
        for (Pass pass : passes) {
            pass.forward(data, base);
        }
    }

    void adjoint(float[] data, int base) {
        for (int i = passes.length - 1; i >= 0; i--) {
            passes[i].adjoint(data, base);
        }
    }
}
