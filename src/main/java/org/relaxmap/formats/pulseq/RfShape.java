package org.relaxmap.formats.pulseq;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relaxmap.mri.Pulse;
import org.relaxmap.mri.SlabSelection;

/** A pulse's envelope, in equal steps. Two shapes are the same only if they are one object. */
final class RfShape {
    /** A file's six figures make a flat top ripple by less than this. */
    private static final double PEAK_TOLERANCE = 1e-5;

    private static final int MAX_PROFILE_STEPS = 4096;

    private final double[] magnitudes;
    private final double[] turns;
    private final double stepUs;
    private final double areaUs;
    private final double centreUs;

    /** @param turns the phases, in cycles */
    RfShape(double[] magnitudes, double[] turns, double stepUs) {
        this.magnitudes = magnitudes;
        this.turns = turns;
        this.stepUs = stepUs;
        areaUs = stepUs
                * Math.hypot(
                        Arrays.stream(real()).sum(), Arrays.stream(imaginary()).sum());
        double peak = Arrays.stream(magnitudes).map(Math::abs).max().orElse(0);
        double middle = IntStream.range(0, magnitudes.length)
                .filter(i -> Math.abs(magnitudes[i]) >= (1 - PEAK_TOLERANCE) * peak)
                .average()
                .orElse(0);
        centreUs = stepUs * (middle + 0.5);
    }

    /** A Hann-windowed sinc in steps of 1 µs. */
    static RfShape sinc(int timeBandwidth, int durationUs) {
        double[] amplitudes = Pulse.sincSamples(timeBandwidth, Pulse.Window.HANN, durationUs);
        double peak = Arrays.stream(amplitudes).max().orElseThrow();
        return new RfShape(
                Arrays.stream(amplitudes).map(value -> Math.abs(value) / peak).toArray(),
                Arrays.stream(amplitudes).map(value -> value < 0 ? 0.5 : 0).toArray(),
                1);
    }

    double[] magnitudes() {
        return magnitudes;
    }

    double[] turns() {
        return turns;
    }

    double[] real() {
        return IntStream.range(0, turns.length)
                .mapToDouble(i -> magnitudes[i] * Math.cos(2 * Math.PI * turns[i]))
                .toArray();
    }

    private double[] imaginary() {
        return IntStream.range(0, turns.length)
                .mapToDouble(i -> magnitudes[i] * Math.sin(2 * Math.PI * turns[i]))
                .toArray();
    }

    /** In at most a few thousand steps, which is as fine as a profile needs. */
    SlabSelection under(double hzPerM) {
        int merged = Math.ceilDiv(magnitudes.length, MAX_PROFILE_STEPS);
        double[] real = new double[Math.ceilDiv(magnitudes.length, merged)];
        double[] imaginary = new double[real.length];
        for (int i = 0; i < magnitudes.length; i++) {
            real[i / merged] += magnitudes[i] * Math.cos(2 * Math.PI * turns[i]);
            imaginary[i / merged] += magnitudes[i] * Math.sin(2 * Math.PI * turns[i]);
        }
        return new SlabSelection(new Pulse(real, imaginary), hzPerM * real.length * merged * stepUs / 1e9);
    }

    double durationUs() {
        return stepUs * magnitudes.length;
    }

    double areaUs() {
        return areaUs;
    }

    /** The time of its peak, from which echo times count. */
    double centreUs() {
        return centreUs;
    }
}
