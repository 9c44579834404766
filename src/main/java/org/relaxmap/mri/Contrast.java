package org.relaxmap.mri;

/** The sequence settings of one image. A value that the scan does not state is NaN. */
public record Contrast(double flipAngleDeg, double repetitionTimeMs, double echoTimeMs) {}
