package org.relaxmap.mri;

/**
 * The sequence settings of one image. A value that the scan does not state is NaN.
 *
 * @param mtPulse whether a magnetisation-transfer pulse comes before each excitation
 */
public record Contrast(double flipAngleDeg, double repetitionTimeMs, double echoTimeMs, boolean mtPulse) {
    public Contrast(double flipAngleDeg, double repetitionTimeMs, double echoTimeMs) {
        this(flipAngleDeg, repetitionTimeMs, echoTimeMs, false);
    }

    public Contrast withMtPulse(boolean pulse) {
        return new Contrast(flipAngleDeg, repetitionTimeMs, echoTimeMs, pulse);
    }
}
