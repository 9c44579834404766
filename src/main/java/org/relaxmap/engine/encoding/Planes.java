package org.relaxmap.engine.encoding;

import org.relaxmap.numerics.ComplexArray;

/** A complex image for each contrast, however it is stored, that can be read a read-out plane at a time. */
public interface Planes {

    /** Overwrites a whole plane of the target, which starts at index {@code to}. */
    void copyPlane(int contrast, int x, ComplexArray target, int to);
}
