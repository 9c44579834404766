package org.relaxmap.engine;

import java.util.Locale;

/** The mishaps that the engine corrects where the data show a need. One that is switched off is still looked for. */
public enum Correction {
    /** Rigid motion between runs and within them. */
    MOTION,
    /** The frequency's swing with breathing, and its drift. */
    FREQUENCY,
    SPIKES,
    /** A receiver gain that differs between runs. */
    GAIN,
    /** Anatomy from beyond the field of view, by a second set of sensitivities. */
    FOLDOVER,
    /** A transmit field that was not measured, by an estimate from the brain. */
    B1;

    /** The name that users give and see. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
