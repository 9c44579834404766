package org.relaxmap.formats.ismrmrd;

import org.relaxmap.mri.Contrast;

/**
 * One contrast and its records.
 *
 * @param echo the echo counter's value
 */
record Image(Contrast contrast, Series series, int echo) {
    Run run() {
        return series.run();
    }

    int[] records() {
        return series.echoes().getOrDefault(echo, new int[0]);
    }

    /** Whether a bipolar read-out takes it in reverse. */
    boolean isEvenEcho() {
        return (echo - series.echoes().firstKey()) % 2 == 1;
    }
}
