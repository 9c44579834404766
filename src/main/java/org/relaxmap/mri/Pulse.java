package org.relaxmap.mri;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A radio-frequency pulse under a constant gradient, as equal steps of constant amplitude. Relaxation during the pulse
 * is ignored. Off-resonance is given in cycles over the pulse's duration, so that the duration itself never matters.
 */
public final class Pulse {
    private static final int SINC_STEPS = 1024;
    private static final double SMALL_ANGLE_RAD = 1e-3;
    private static final double MAX_HALF_WIDTH_CYCLES = 64;
    private static final double SEARCH_STEP_CYCLES = 0.1;
    private static final double MIN_NET_AREA = 0.1;

    private final double[] real;
    private final double[] imaginary;
    private final double area;

    /** A sinc's taper: a + (1 − a) cos(2πt), for t from −½ to ½. */
    public enum Window implements Named {
        HANN(0.5),
        HAMMING(0.54),
        NONE(1);

        private final double pedestal;

        Window(double pedestal) {
            this.pedestal = pedestal;
        }
    }

    /**
     * The amplitudes may be in any unit.
     *
     * @throws BadInputException if the pulse excites almost nothing on resonance
     */
    public Pulse(double[] real, double[] imaginary) {
        this.real = real.clone();
        this.imaginary = imaginary.clone();
        area = Math.hypot(Arrays.stream(real).sum(), Arrays.stream(imaginary).sum());
        double gross = IntStream.range(0, real.length)
                .mapToDouble(i -> Math.hypot(real[i], imaginary[i]))
                .sum();
        if (!(area > MIN_NET_AREA * gross)) {
            throw new BadInputException(
                    "The pulse waveform is zero or cancels itself, so it would not excite the slab's centre. Give the envelope alone, with no frequency offset.");
        }
    }

    /** A sinc with {@code timeBandwidth} zero crossings. */
    public static Pulse sinc(double timeBandwidth, Window window) {
        return new Pulse(sincSamples(timeBandwidth, window, SINC_STEPS), new double[SINC_STEPS]);
    }

    /** Its amplitudes in an even number of steps. */
    public static double[] sincSamples(double timeBandwidth, Window window, int steps) {
        double[] amplitudes = new double[steps];
        for (int i = 0; i < steps; i++) {
            double time = (i + 0.5) / steps - 0.5;
            double lobes = Math.PI * timeBandwidth * time;
            amplitudes[i] =
                    Math.sin(lobes) / lobes * (window.pedestal + (1 - window.pedestal) * Math.cos(2 * Math.PI * time));
        }
        return amplitudes;
    }

    /** The angle by which the pulse tips magnetisation from equilibrium, by the Bloch equations. */
    public double flipAngleRad(double nominalRad, double offResonanceCycles) {
        double precession = 2 * Math.PI * offResonanceCycles / real.length;
        var magnetisation = new Vec3(0, 0, 1);
        for (int i = 0; i < real.length; i++) {
            var field = new Vec3(nominalRad * (real[i] / area), nominalRad * (imaginary[i] / area), precession);
            magnetisation = turned(magnetisation, field);
        }
        return Math.atan2(Math.hypot(magnetisation.x(), magnetisation.y()), magnetisation.z());
    }

    /** Rodrigues' rotation, clockwise about the field as protons precess. */
    private static Vec3 turned(Vec3 vector, Vec3 field) {
        double angle = field.length();
        if (angle == 0) {
            return vector;
        }
        Vec3 axis = field.times(1 / angle);
        Vec3 along = axis.times(axis.dot(vector));
        return along.plus(vector.minus(along).times(Math.cos(angle)))
                .plus(vector.cross(axis).times(Math.sin(angle)));
    }

    /** The full width at half maximum of the small-angle profile, in cycles. */
    public double timeBandwidth() {
        return halfWidthCycles(1) + halfWidthCycles(-1);
    }

    private double halfWidthCycles(int side) {
        double before = 1;
        for (int step = 1; step * SEARCH_STEP_CYCLES <= MAX_HALF_WIDTH_CYCLES; step++) {
            double now = flipAngleRad(SMALL_ANGLE_RAD, side * step * SEARCH_STEP_CYCLES) / SMALL_ANGLE_RAD;
            if (now < 0.5) {
                return (step - (0.5 - now) / (before - now)) * SEARCH_STEP_CYCLES;
            }
            before = now;
        }
        throw new BadInputException("The pulse waveform selects no slab: its time-bandwidth product is above "
                + (int) (2 * MAX_HALF_WIDTH_CYCLES) + ". Remove any padding around the pulse.");
    }
}
