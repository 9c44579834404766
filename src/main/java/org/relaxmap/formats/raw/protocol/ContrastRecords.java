package org.relaxmap.formats.raw.protocol;

import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.Contrast;

/**
 * One contrast and its records.
 *
 * @param echo the echo counter's value
 */
public record ContrastRecords(Contrast contrast, Run run, int echo) {
    public Series series() {
        return run.series();
    }

    public int[] records() {
        return run.echoes().getOrDefault(echo, new int[0]);
    }

    /** What messages call it. */
    public String name() {
        String angle = Double.isNaN(contrast.flipAngleDeg())
                ? ""
                : " at the flip angle " + Notes.number(contrast.flipAngleDeg()) + "°"
                        + (contrast.mtPulse() ? " with the MT pulse" : "");
        return Double.isNaN(contrast.echoTimeMs())
                ? "the image" + angle
                : "the echo of " + Notes.number(contrast.echoTimeMs()) + " ms" + angle;
    }

    /** Whether a bipolar read-out takes it in reverse. */
    public boolean isEvenEcho() {
        return (echo - series().firstEcho()) % 2 == 1;
    }
}
