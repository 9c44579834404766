package org.relaxmap.simulation;

import org.relaxmap.numerics.transform.CentredFft;

/** The centred forward transform along one axis of an array. For one thread. */
final class AxisFft {
    private final CentredFft fft;
    private final float[] row;

    AxisFft(int n) {
        fft = new CentredFft(n);
        row = new float[2 * n];
    }

    /** Transforms the middle axis of [outer][n][inner][real, imaginary] in place. */
    void transform(float[] values, int inner) {
        for (int block = 0; block < values.length; block += row.length * inner) {
            for (int start = block; start < block + 2 * inner; start += 2) {
                for (int i = 0; i < row.length; i += 2) {
                    row[i] = values[start + i * inner];
                    row[i + 1] = values[start + i * inner + 1];
                }
                fft.transform(row, 0, row, 0, false);
                for (int i = 0; i < row.length; i += 2) {
                    values[start + i * inner] = row[i];
                    values[start + i * inner + 1] = row[i + 1];
                }
            }
        }
    }
}
