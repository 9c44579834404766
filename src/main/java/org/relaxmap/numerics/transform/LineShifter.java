package org.relaxmap.numerics.transform;

import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Kernels;

/** Shifts lines of a complex array round by any distance, through their Fourier transform. Unitary. For one thread. */
interface LineShifter {
    /**
     * In place. Line i starts at {@code at + i * lineStride}, has its points {@code stride} apart, and moves up by
     * {@code first + i * slope} points.
     */
    void shift(ComplexArray values, int at, int stride, int lines, int lineStride, double first, double slope);

    static LineShifter of(Kernels kernels, int length) {
        return kernels.lanes() == 1 ? new ScalarShifter(length) : VectorShifter.create(length);
    }
}
