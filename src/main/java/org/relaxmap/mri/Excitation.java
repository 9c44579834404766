package org.relaxmap.mri;

import java.util.List;

/** One flip angle, with its own repetition time and echoes. A value that the scan does not state is NaN. */
public record Excitation(double flipAngleDeg, double repetitionTimeMs, List<Double> echoTimesMs) {
    public Excitation {
        echoTimesMs = List.copyOf(echoTimesMs);
    }

    public List<Contrast> contrasts() {
        return echoTimesMs.stream()
                .map(echoTimeMs -> new Contrast(flipAngleDeg, repetitionTimeMs, echoTimeMs))
                .toList();
    }
}
