package org.relaxmap.engine.maps;

/** Where the transmit field of a fit came from. */
public enum B1Source {
    MEASURED,
    /** From the brain, up to a factor. */
    ESTIMATED,
    NONE
}
