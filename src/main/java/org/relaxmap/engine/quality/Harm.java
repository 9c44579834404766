package org.relaxmap.engine.quality;

import org.relaxmap.mri.Finding.Severity;

/** The sizes from which a mishap puts the maps in doubt, and makes them unusable. The verdict benchmark checks them. */
public record Harm(double doubtful, double unusable) {
    public Severity of(double size) {
        return size > unusable ? Severity.UNUSABLE : size > doubtful ? Severity.DOUBTFUL : Severity.NOTE;
    }

    /** For a mishap that was left in, which is always worth a warning. */
    public Severity ofUncorrected(double size) {
        return size > doubtful ? of(size) : Severity.CAUTION;
    }

    public static String whyUncorrected(boolean flat) {
        return flat
                ? "It cannot be corrected in a 2-D scan"
                : "It was not corrected, as the option corrections switches that off";
    }
}
