package org.relaxmap.engine.method.amp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.LocalThresholds;
import org.relaxmap.numerics.kernel.Runs;
import org.relaxmap.numerics.kernel.Taps;
import org.relaxmap.numerics.transform.GaussianBlur;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * The soft threshold of a Laplace prior whose rate each coefficient learns from its neighbours, so that it is low along
 * an edge or a vein and high in plain tissue. For bands of one size, and one thread.
 */
final class LocalLaplace {
    /** The width of the neighbourhood, in coefficients. */
    private static final double SIGMA = 0.8;

    /** The whole image's share of each estimate, which lets a coefficient among zeros come back. */
    private static final float OVERALL_SHARE = 0.07f;

    /** This many noise deviations of the neighbours' mean magnitude are put down to their noise. */
    private static final float NOISE_FLOOR = 0.4f;

    /** The rate is this over the mean magnitude. With 1, the most likely value, faint detail is lost. */
    private static final float RATE = 0.7f;

    private static final double[] BELL = GaussianBlur.bell(SIGMA);
    private static final int REACH = BELL.length / 2;

    private final Kernels kernels;
    private final Shape size;

    /** Planes have zeros between and around their rows, so that a filter can take many rows as one run. */
    private final int rowStride;

    private final int planeLength;
    private final Taps alongY;
    private final Taps alongZ;

    /** For each plane, the taps on the {@link #ring}. */
    private final Taps[] alongX;

    /** The neighbours' share, raised where the band's border cuts some off. */
    private final float[] weights;

    private final float[] magnitudes;
    private final float[] sums;

    /** The latest planes, blurred along y and z. */
    private final float[] ring;

    LocalLaplace(Kernels kernels, Shape size) {
        this.kernels = kernels;
        this.size = size;
        rowStride = size.nz() + REACH;
        planeLength = rowAt(size.ny() + REACH);
        int[] offsets = IntStream.rangeClosed(-REACH, REACH).toArray();
        alongZ = Taps.of(offsets, BELL);
        alongY = alongZ.strided(rowStride);
        alongX = new Taps[size.nx()];
        Arrays.setAll(
                alongX,
                x -> Taps.of(
                        neighbours(x, size.nx()).map(this::slotOf).toArray(),
                        neighbours(x, size.nx())
                                .mapToDouble(i -> BELL[i - x + REACH] / reached(x, size.nx()))
                                .toArray()));
        magnitudes = new float[planeLength];
        sums = new float[planeLength];
        ring = new float[BELL.length * planeLength];
        weights = new float[planeLength];
        for (int y = 0; y < size.ny(); y++) {
            for (int z = 0; z < size.nz(); z++) {
                weights[rowAt(y) + z] = (float) ((1 - OVERALL_SHARE) / (reached(y, size.ny()) * reached(z, size.nz())));
            }
        }
    }

    private static IntStream neighbours(int centre, int n) {
        return IntStream.range(Math.max(0, centre - REACH), Math.min(n, centre + REACH + 1));
    }

    /** The share of the bell that lies inside the band. */
    private static double reached(int centre, int n) {
        return neighbours(centre, n).mapToDouble(i -> BELL[i - centre + REACH]).sum();
    }

    private int rowAt(int y) {
        return (y + REACH) * rowStride;
    }

    private int slotOf(int x) {
        return x % BELL.length * planeLength;
    }

    /** Shrinks a band of real coefficients, whose mean magnitude over all bands is {@code overall}. */
    void shrink(float[] coefficients, Wavelet.Band band, float overall, float variance) {
        // The threshold is the rate times the variance.
        var thresholds = new LocalThresholds(
                sums,
                weights,
                NOISE_FLOOR * (float) Math.sqrt(variance),
                OVERALL_SHARE * overall + Float.MIN_NORMAL,
                RATE * variance);
        for (int x = 0, read = 0; x < size.nx(); x++) {
            for (; read < Math.min(size.nx(), x + REACH + 1); read++) {
                read(coefficients, band, read);
            }
            RowSpan rows = band.filled().get(x);
            int first = rowAt(rows.first());
            kernels.filter(ring, first, alongX[x], sums, first, rows.count() * rowStride);
            var runs = new Runs(rows.count(), size.nz(), rowStride, band.rowStride());
            kernels.softThreshold(thresholds, first, coefficients, band.index(x, rows.first(), 0), runs);
        }
    }

    /** Puts a plane's magnitudes into the ring. */
    private void read(float[] coefficients, Wavelet.Band band, int x) {
        RowSpan rows = band.filled().get(x);
        var runs = new Runs(rows.count(), size.nz(), band.rowStride(), rowStride);
        kernels.absolute(coefficients, band.index(x, rows.first(), 0), magnitudes, rowAt(rows.first()), runs);
        Arrays.fill(magnitudes, 0, rowAt(rows.first()), 0);
        Arrays.fill(magnitudes, rowAt(rows.end()), planeLength, 0);
        int from = rowAt(Math.max(0, rows.first() - REACH));
        int to = rowAt(Math.min(size.ny(), rows.end() + REACH));
        kernels.filter(magnitudes, from, alongY, sums, from, to - from);
        Arrays.fill(sums, from - REACH, from, 0);
        kernels.filter(sums, from, alongZ, ring, slotOf(x) + from, to - from);
        Arrays.fill(ring, slotOf(x), slotOf(x) + from, 0);
        Arrays.fill(ring, slotOf(x) + to, slotOf(x) + planeLength, 0);
    }
}
