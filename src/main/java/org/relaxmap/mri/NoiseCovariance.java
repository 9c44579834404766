package org.relaxmap.mri;

/**
 * The coils' noise covariance E[n nᴴ] in one imaging sample, already scaled for dwell time and averaging.
 *
 * @param values [row][column][real, imaginary]
 * @param samples how many samples of each coil it was estimated from
 */
public record NoiseCovariance(int coils, double[] values, long samples) {}
