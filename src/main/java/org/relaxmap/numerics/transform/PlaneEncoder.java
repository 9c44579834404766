package org.relaxmap.numerics.transform;

import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The encoding operator A of one read-out plane: coil sensitivities, a unitary centred 2-D Fourier transform, then the
 * sampled points. An image has the rows of its coils, from an offset, z fastest. Samples have a row for each line, in the order
 * of the {@link LineTable}, and {@link CoilPlane#width} columns. An encoder holds scratch space, so it serves one thread.
 */
public interface PlaneEncoder {
    /** samples = A image. */
    void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples);

    /** image += Aᴴ samples. */
    void addAdjoint(CoilPlane coils, LineTable lines, ComplexMatrix samples, ComplexArray image, int at);

    /** result += AᴴA image, without forming the samples. The two must not overlap. */
    void addNormal(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexArray result, int resultAt);

    static PlaneEncoder of(Kernels kernels, int ny, int nz) {
        return kernels.lanes() == 1 ? new ScalarEncoder(ny, nz) : VectorEncoder.create(ny, nz);
    }
}
