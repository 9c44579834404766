package org.relaxmap.formats.images;

import org.relaxmap.formats.nifti.Nifti;

/** One volume of a file, as its sidecars describe it. A value that they do not state is NaN. */
record Frame(ImageFile file, Nifti.Outline outline, int volume, Weighting weighting, double echoTimeMs) {
    /** What the echoes of a run share. */
    record Weighting(double flipAngleDeg, double repetitionTimeMs, boolean mtPulse) {}

    String fileName() {
        return file.given().name();
    }
}
