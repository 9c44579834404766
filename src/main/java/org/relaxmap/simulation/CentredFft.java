package org.relaxmap.simulation;

import org.jtransforms.fft.FloatFFT_1D;

/** An unscaled forward transform whose origin is at floor(n / 2) in both domains. Threads may share it. */
final class CentredFft {
    private final int n;
    private final FloatFFT_1D fft;

    CentredFft(int n) {
        this.n = n;
        fft = new FloatFFT_1D(n);
    }

    /** Transforms the middle axis of [outer][n][inner][real, imaginary] in place. */
    void transform(float[] values, int inner) {
        float[] row = new float[2 * n];
        for (int block = 0; block < values.length; block += 2 * n * inner) {
            for (int start = block; start < block + 2 * inner; start += 2) {
                for (int i = 0, from = n / 2; i < n; i++, from = from + 1 == n ? 0 : from + 1) {
                    row[2 * i] = values[start + 2 * from * inner];
                    row[2 * i + 1] = values[start + 2 * from * inner + 1];
                }
                fft.complexForward(row);
                for (int i = 0, to = n / 2; i < n; i++, to = to + 1 == n ? 0 : to + 1) {
                    values[start + 2 * to * inner] = row[2 * i];
                    values[start + 2 * to * inner + 1] = row[2 * i + 1];
                }
            }
        }
    }
}
