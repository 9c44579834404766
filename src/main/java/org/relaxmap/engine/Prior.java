package org.relaxmap.engine;

import org.relaxmap.mri.Named;

/** The Laplace prior of {@code amp-pe}. */
public enum Prior implements Named {
    /** Ours, whose rate follows the anatomy. */
    ADAPTIVE,
    /** The paper's: one rate for each image. */
    PAPER
}
