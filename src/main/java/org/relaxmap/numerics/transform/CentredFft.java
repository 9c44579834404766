package org.relaxmap.numerics.transform;

import org.jtransforms.fft.FloatFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** The Fourier transform, without scaling, of interleaved complex values whose origin is floor(n / 2). For one thread. */
public final class CentredFft {
    static {
        // Our own loops already use every core.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final int n;
    private final FloatFFT_1D fft;
    private final float[] uncentred;
    private final float[] row;

    public CentredFft(int n) {
        this.n = n;
        fft = new FloatFFT_1D(n);
        uncentred = new float[2 * n];
        row = new float[2 * n];
    }

    /** Source and target may be the same. */
    public void transform(float[] source, int from, float[] target, int to, boolean inverse) {
        int before = 2 * (n / 2);
        int after = 2 * n - before;
        System.arraycopy(source, from + before, uncentred, 0, after);
        System.arraycopy(source, from, uncentred, after, before);
        if (inverse) {
            fft.complexInverse(uncentred, false);
        } else {
            fft.complexForward(uncentred);
        }
        System.arraycopy(uncentred, 0, target, to + before, after);
        System.arraycopy(uncentred, after, target, to, before);
    }

    /** Transforms the middle axis of [outer][n][inner][real, imaginary] in place. */
    public void transformAxis(float[] values, int inner, boolean inverse) {
        for (int block = 0; block < values.length; block += row.length * inner) {
            for (int start = block; start < block + 2 * inner; start += 2) {
                for (int i = 0; i < row.length; i += 2) {
                    row[i] = values[start + i * inner];
                    row[i + 1] = values[start + i * inner + 1];
                }
                transform(row, 0, row, 0, inverse);
                for (int i = 0; i < row.length; i += 2) {
                    values[start + i * inner] = row[i];
                    values[start + i * inner + 1] = row[i + 1];
                }
            }
        }
    }
}
