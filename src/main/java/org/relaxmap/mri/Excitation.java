package org.relaxmap.mri;

import java.util.List;

/**
 * One flip angle, with its own repetition time and echoes. A value that the scan does not state is NaN.
 *
 * @param mtPulse whether a magnetisation-transfer pulse comes before it in every repetition
 */
public record Excitation(double flipAngleDeg, double repetitionTimeMs, List<Double> echoTimesMs, boolean mtPulse) {
    public Excitation {
        echoTimesMs = List.copyOf(echoTimesMs);
    }

    public Excitation(double flipAngleDeg, double repetitionTimeMs, List<Double> echoTimesMs) {
        this(flipAngleDeg, repetitionTimeMs, echoTimesMs, false);
    }

    public Excitation withMtPulse(boolean pulse) {
        return new Excitation(flipAngleDeg, repetitionTimeMs, echoTimesMs, pulse);
    }

    public List<Contrast> contrasts() {
        return echoTimesMs.stream()
                .map(echoTimeMs -> new Contrast(flipAngleDeg, repetitionTimeMs, echoTimeMs, mtPulse))
                .toList();
    }
}
