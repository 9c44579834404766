package org.relaxmap.numerics.transform;

import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/** The centred inverse transform, without scaling, of every coil's read-out in a line of k-space. For one thread. */
public interface ReadoutFft {
    /**
     * @param line [coil][kx][real, imaginary]
     * @param target has a row for each kept position, and a column for each coil, padded as {@link CoilPlane#width}
     *     pads them. What the padding is left holding means nothing.
     */
    void transform(float[] line, ComplexMatrix target);

    /** {@code positions} are those along the transformed read-out that are kept. */
    static ReadoutFft of(Kernels kernels, int samples, int coils, int[] positions) {
        return kernels.lanes() == 1
                ? new ScalarReadoutFft(samples, coils, positions)
                : VectorReadoutFft.create(samples, coils, positions);
    }
}
