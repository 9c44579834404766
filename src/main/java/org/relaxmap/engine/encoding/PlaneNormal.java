package org.relaxmap.engine.encoding;

import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.transform.LineTable;

/** AᴴA of one read-out plane in the scanner's frame, or what stands in for it. */
interface PlaneNormal {

    /** Overwrites the result, a plane. The image's plane x starts at index {@code at}. */
    void apply(int worker, int contrast, int x, LineTable lines, ComplexArray image, int at, ComplexArray result);
}
