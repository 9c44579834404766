package org.relaxmap.simulation;

import org.relaxmap.mri.Named;

/** The order in which a run takes its lines. */
public enum LineOrder implements Named {
    /** By ky, and within it by kz. */
    LINEAR,
    CENTRE_OUT,
    RANDOM
}
