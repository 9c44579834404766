package org.relaxmap.engine;

import org.relaxmap.mri.Named;

/** The mishaps that the engine corrects where the data show a need. One that is switched off is still looked for. */
public enum Correction implements Named {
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
    B1
}
