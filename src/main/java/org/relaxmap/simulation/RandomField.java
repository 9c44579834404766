package org.relaxmap.simulation;

import java.util.Random;
import org.relaxmap.mri.Vec3;

/** A smooth random function of space with mean 0 and variance 1: plane waves of about one wavelength. */
final class RandomField {
    private final Vec3[] waveVectors;
    private final double[] phases;
    private final double wavenumber;

    RandomField(Random random, int waves, double wavelengthMm) {
        wavenumber = 2 * Math.PI / wavelengthMm;
        waveVectors = new Vec3[waves];
        phases = new double[waves];
        for (int i = 0; i < waves; i++) {
            waveVectors[i] = direction(random).times(wavenumber * (0.8 + 0.4 * random.nextDouble()));
            phases[i] = 2 * Math.PI * random.nextDouble();
        }
    }

    static Vec3 direction(Random random) {
        return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
    }

    double at(Vec3 point) {
        double sum = 0;
        for (int i = 0; i < phases.length; i++) {
            sum += Math.sin(waveVectors[i].dot(point) + phases[i]);
        }
        return sum * Math.sqrt(2.0 / phases.length);
    }

    /**
     * About how far it is to the nearest zero of the waves that run across {@code normal}. The zeros are winding sheets
     * along it, half a wavelength apart.
     */
    double distanceToZeroMm(Vec3 point, Vec3 normal) {
        double value = 0;
        Vec3 gradient = Vec3.ZERO;
        for (int i = 0; i < phases.length; i++) {
            double weight = 1 - 3 * Math.pow(waveVectors[i].dot(normal) / wavenumber, 2);
            if (weight > 0) {
                double angle = waveVectors[i].dot(point) + phases[i];
                value += weight * Math.sin(angle);
                gradient = gradient.plus(waveVectors[i].times(weight * Math.cos(angle)));
            }
        }
        // Exact for a single wave.
        return Math.atan2(Math.abs(value) * wavenumber, gradient.length()) / wavenumber;
    }
}
