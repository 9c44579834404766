package org.relaxmap.numerics;

/** Squared magnitudes of interleaved complex samples, summed in double precision. */
public final class Energy {
    private Energy() {}

    public static double of(float[] samples) {
        double sum = 0;
        for (double value : samples) {
            sum += value * value;
        }
        return sum;
    }

    /** Adds that at each position of [coil][position][real, imaginary] to {@code sums}, which it returns. */
    public static double[] addByPosition(float[] samples, double[] sums) {
        for (int i = 0; i < samples.length; i++) {
            sums[i / 2 % sums.length] += (double) samples[i] * samples[i];
        }
        return sums;
    }
}
