package org.relaxmap.simulation;

import java.util.Random;
import java.util.random.RandomGenerator;
import org.relaxmap.mri.Vec3;

/**
 * Receive loops on a helmet, each a magnetic dipole softened by the loop's radius. Every channel leaks into the next
 * and has its own complex gain, which correlates the noise. Whitening undoes exactly that mixing, so a reconstruction
 * sees the root sum of squares of the bare loops.
 */
final class CoilArray {
    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
    private static final double COUPLING = 0.3;

    /** Samples come out about as small as a scanner's. */
    private static final double RECEIVER_SCALE = 1e-5;

    private final Vec3[] centres;
    private final Vec3[] axes;
    private final double loopRadiusMm;
    private final double[] gains;
    private final double[] leaks;

    CoilArray(Random random, int coils) {
        centres = new Vec3[coils];
        axes = new Vec3[coils];
        gains = new double[2 * coils];
        leaks = new double[2 * coils];
        loopRadiusMm = Math.max(45, 200 / Math.sqrt(coils));
        for (int c = 0; c < coils; c++) {
            double height = 1.4 * (c + 0.5) / coils - 0.6;
            double ring = Math.sqrt(1 - height * height);
            axes[c] = new Vec3(ring * Math.cos(c * GOLDEN_ANGLE), ring * Math.sin(c * GOLDEN_ANGLE), height);
            centres[c] = new Vec3(118 * axes[c].x(), 135 * axes[c].y(), 115 * height - 8);
            setWithRandomPhase(gains, c, RECEIVER_SCALE * (0.7 + 0.6 * random.nextDouble()), random);
            setWithRandomPhase(leaks, c, COUPLING, random);
        }
    }

    int coils() {
        return centres.length;
    }

    /** Puts the part of a loop's field that is transverse to the magnet into {@code field}: real, imaginary. */
    void sensitivity(int coil, Vec3 point, double[] field) {
        Vec3 offset = point.minus(centres[coil]);
        Vec3 axis = axes[coil];
        double squared = offset.dot(offset) + loopRadiusMm * loopRadiusMm;
        double along = 3 * offset.dot(axis);
        double axial = 3 * loopRadiusMm * loopRadiusMm - squared;
        double falloff = 1e6 / (squared * squared * Math.sqrt(squared));
        field[0] = falloff * (along * offset.x() + axial * axis.x());
        field[1] = -falloff * (along * offset.y() + axial * axis.y());
    }

    double rootSumOfSquares(Vec3 point) {
        double[] field = new double[2];
        double sum = 0;
        for (int c = 0; c < coils(); c++) {
            sensitivity(c, point, field);
            sum += field[0] * field[0] + field[1] * field[1];
        }
        return Math.sqrt(sum);
    }

    /** Adds white noise of variance 1 to [coil][sample][real, imaginary], then mixes the channels. */
    void receive(float[] record, RandomGenerator noise) {
        int stride = record.length / coils();
        for (int i = 0; i < stride; i += 2) {
            double previousReal = 0;
            double previousImaginary = 0;
            for (int c = 0; c < coils(); c++) {
                int at = c * stride + i;
                double real = record[at] + Math.sqrt(0.5) * noise.nextGaussian();
                double imaginary = record[at + 1] + Math.sqrt(0.5) * noise.nextGaussian();
                double mixedReal = real + leaks[2 * c] * previousReal - leaks[2 * c + 1] * previousImaginary;
                double mixedImaginary = imaginary + leaks[2 * c] * previousImaginary + leaks[2 * c + 1] * previousReal;
                record[at] = (float) (gains[2 * c] * mixedReal - gains[2 * c + 1] * mixedImaginary);
                record[at + 1] = (float) (gains[2 * c] * mixedImaginary + gains[2 * c + 1] * mixedReal);
                previousReal = mixedReal;
                previousImaginary = mixedImaginary;
            }
        }
    }

    private static void setWithRandomPhase(double[] values, int index, double magnitude, Random random) {
        double phase = 2 * Math.PI * random.nextDouble();
        values[2 * index] = magnitude * Math.cos(phase);
        values[2 * index + 1] = magnitude * Math.sin(phase);
    }
}
