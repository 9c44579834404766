package org.relaxmap.mri;

import java.util.stream.IntStream;

/**
 * The coils' noise covariance E[n nᴴ] in one imaging sample, already scaled for dwell time and averaging.
 *
 * @param values [row][column][real, imaginary]
 * @param samples how many samples of each coil it was estimated from
 */
public record NoiseCovariance(int coils, double[] values, long samples) {
    public double variance(int coil) {
        return values[2 * coil * (coils + 1)];
    }

    public double totalVariance() {
        return IntStream.range(0, coils).mapToDouble(this::variance).sum();
    }
}
