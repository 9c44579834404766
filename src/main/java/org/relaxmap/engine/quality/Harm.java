package org.relaxmap.engine.quality;

import org.relaxmap.mri.Finding.Severity;

/** The sizes from which a mishap puts the maps in doubt, and makes them unusable. The verdict benchmark checks them. */
public record Harm(double doubtful, double unusable) {
    /** The remedy for a mishap that the engine could have corrected. */
    public static final String SWITCH_ON = "Run the same files again with that correction switched on.";

    public Severity of(double size) {
        return size > unusable ? Severity.UNUSABLE : size > doubtful ? Severity.DOUBTFUL : Severity.NOTE;
    }

    /** For a mishap that was left in, which is always worth a warning. */
    public Severity ofUncorrected(double size) {
        return size > doubtful ? of(size) : Severity.CAUTION;
    }

    /**
     * Why a mishap was left in, and what to do.
     *
     * @param flat whether the scan is 2-D, so that only {@code atTheScanner} helps
     */
    public static String leftIn(boolean flat, String effect, String atTheScanner) {
        return flat
                ? "It cannot be corrected in a 2-D scan, so " + effect + ". " + atTheScanner
                : "Its correction is switched off, so " + effect + ". " + SWITCH_ON;
    }
}
