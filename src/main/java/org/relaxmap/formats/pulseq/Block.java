package org.relaxmap.formats.pulseq;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Events that start together. The next block starts when this one's duration has passed. */
record Block(
        double durationUs,
        @Nullable Rf rf,
        Trapezoid x,
        Trapezoid y,
        Trapezoid z,
        @Nullable Adc adc,
        List<Label> labels) {

    /** A pulse, whose shape has the peak 1. */
    record Rf(double peakHz, RfShape shape, int delayUs, double offsetHz, double phaseRad) {
        double flipAngleDeg() {
            return 360 * Math.abs(peakHz) * shape.areaUs() / 1e6;
        }
    }

    /** A read-out. Each sample lies in the middle of its dwell time. */
    record Adc(int samples, int dwellNs, int delayUs, double offsetHz, double phaseRad) {
        double sampleUs(double sample) {
            return delayUs + (sample + 0.5) * dwellNs / 1e3;
        }
    }

    /** Sets or raises a counter or a flag, which this block's read-out and later ones carry into the raw file. */
    record Label(String name, int value, boolean increments) {}
}
