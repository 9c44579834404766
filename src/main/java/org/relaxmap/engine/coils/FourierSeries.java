package org.relaxmap.engine.coils;

import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/** Short 2-D Fourier series, one for each channel, summed on a row of the centred image grid at a time. */
final class FourierSeries {
    private final Kernels kernels;
    private final int channels;
    private final ComplexMatrix coefficients;
    private final ComplexMatrix wavesY;
    private final ComplexMatrix wavesZ;
    private final ComplexMatrix row;

    /** The frequencies are {@code height} × {@code width}, from {@code firstKy} and {@code firstKz}, signed. */
    FourierSeries(
            Kernels kernels,
            int ny,
            int nz,
            int paddedNz,
            int firstKy,
            int firstKz,
            int height,
            int width,
            int channels) {
        this.kernels = kernels;
        this.channels = channels;
        coefficients = ComplexMatrix.zeros(height, width * channels);
        wavesY = waves(firstKy, height, ny, ny).transposed();
        wavesZ = waves(firstKz, width, nz, paddedNz);
        row = ComplexMatrix.zeros(1, width * channels);
    }

    private static ComplexMatrix waves(int first, int count, int n, int padded) {
        ComplexMatrix waves = ComplexMatrix.zeros(count, padded);
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < n; i++) {
                int position = i - n / 2;
                double angle = 2 * Math.PI * (first + k) * position / n;
                waves.set(k, i, StrictMath.cos(angle), StrictMath.sin(angle));
            }
        }
        return waves;
    }

    /** To be filled: row ky, column kz × channels + channel. */
    ComplexMatrix coefficients() {
        return coefficients;
    }

    void selectRow(int y) {
        row.setProduct(kernels, wavesY.rows(y, 1), coefficients);
    }

    /** Fills the rows of {@code target} with the channels from {@code firstChannel}, along z. */
    void evaluate(int firstChannel, ComplexMatrix target) {
        var terms = new ComplexMatrix(
                row.data(), firstChannel, row.toImaginary(), target.rows(), wavesZ.rows(), 1, channels);
        target.setProduct(kernels, terms, wavesZ);
    }
}
