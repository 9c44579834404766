package org.relaxmap.numerics.wavelet;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.Runs;
import org.relaxmap.numerics.kernel.Taps;

/**
 * One level of a periodic wavelet transform along one axis: n samples to their smooth half and their details. An odd
 * last sample joins the smooth half unchanged, which keeps the transform orthogonal at any length without padding.
 */
final class WaveletAxis {
    private final int n;
    private final int pairs;
    private final double[][] filters;

    /** The first sample under the smooth and the detail filter of pair 0, chosen to centre their energy on the pair. */
    private final int[] lead;

    /** Samples that a row's even and odd streams repeat at each end. */
    private final int halo;

    private final Taps[] analysis = new Taps[2];
    private final Taps[] synthesis = new Taps[2];

    /** {@code parity}, 0 or 1, shifts the signal by that many samples. */
    WaveletAxis(int n, double[] lowPass, int parity) {
        this.n = n;
        pairs = n / 2;
        filters = new double[][] {lowPass, Daubechies.highPass(lowPass)};
        lead = new int[] {parity - evenDelay(filters[0]), parity - evenDelay(filters[1])};
        halo = lowPass.length / 2;
        int taps = lowPass.length;
        int[][] offsets = new int[2][taps];
        double[][] weights = new double[2][taps];
        int[] filled = new int[2];
        for (int band = 0; band < 2; band++) {
            int[] reads = new int[taps];
            for (int t = 0; t < taps; t++) {
                int stream = Math.floorMod(lead[band] + t, 2);
                int shift = Math.floorDiv(lead[band] + t, 2);
                reads[t] = stream * streamLength() + halo + shift;
                offsets[stream][filled[stream]] = band * streamLength() + halo - shift;
                weights[stream][filled[stream]++] = filters[band][t];
            }
            analysis[band] = Taps.of(reads, filters[band]);
        }
        Arrays.setAll(synthesis, stream -> Taps.of(offsets[stream], weights[stream]));
    }

    private static int evenDelay(double[] filter) {
        double centre = 0;
        for (int t = 0; t < filter.length; t++) {
            centre += t * filter[t] * filter[t];
        }
        return 2 * (int) Math.round((centre - 0.5) / 2);
    }

    private int streamLength() {
        return pairs + 2 * halo;
    }

    /** For each row of n samples. */
    static int scratchLength(int n, int taps) {
        return n + 2 * taps;
    }

    /** The transform or its inverse as a sparse matrix, in which smooth and detail coefficients alternate. */
    Taps[] matrix(boolean inverse) {
        int[][] inputs = new int[n][filters[0].length];
        double[][] weights = new double[n][filters[0].length];
        int[] counts = new int[n];
        for (int coefficient = 0; coefficient < n; coefficient++) {
            int band = coefficient % 2;
            int pair = coefficient / 2;
            double[] filter = pair == pairs ? new double[] {1} : filters[band];
            for (int t = 0; t < filter.length; t++) {
                int sample = pair == pairs ? n - 1 : Math.floorMod(2 * pair + lead[band] + t, 2 * pairs);
                int output = inverse ? sample : coefficient;
                inputs[output][counts[output]] = inverse ? coefficient : sample;
                weights[output][counts[output]++] = filter[t];
            }
        }
        Taps[] rows = new Taps[n];
        Arrays.setAll(rows, i -> Taps.of(Arrays.copyOf(inputs[i], counts[i]), weights[i]));
        return rows;
    }

    /**
     * Transforms contiguous rows, as filters over their even and odd samples, and puts each row's smooth half first. Each
     * step takes all rows before the next begins, because a vector load stalls on values that were just stored one by one.
     */
    void forwardRows(Kernels kernels, float[] source, int from, int rows, float[] target, int to, float[] scratch) {
        int streams = 2 * streamLength();
        kernels.deinterleave(source, from, scratch, halo, halo + streamLength(), new Runs(rows, pairs, n, streams));
        for (int row = 0; row < rows; row++) {
            wrap(scratch, row * streams);
        }
        var runs = new Runs(rows, pairs, streams, n);
        kernels.filter(scratch, 0, analysis[0], target, to, runs);
        kernels.filter(scratch, 0, analysis[1], target, to + n - pairs, runs);
        for (int row = 0; n % 2 == 1 && row < rows; row++) {
            target[to + row * n + pairs] = source[from + row * n + n - 1];
        }
    }

    /** Overwrites the source. */
    void inverseRows(Kernels kernels, float[] source, int from, int rows, float[] target, int to, float[] scratch) {
        int streams = 2 * streamLength();
        int details = from + n - pairs;
        for (int row = 0; row < rows; row++) {
            System.arraycopy(source, from + row * n, scratch, row * streams + halo, pairs);
            System.arraycopy(source, details + row * n, scratch, row * streams + streamLength() + halo, pairs);
            wrap(scratch, row * streams);
        }
        var runs = new Runs(rows, pairs, streams, n);
        kernels.filter(scratch, 0, synthesis[0], source, from, runs);
        kernels.filter(scratch, 0, synthesis[1], source, details, runs);
        kernels.interleave(source, from, details, target, to, new Runs(rows, pairs, n, n));
        for (int row = 0; n % 2 == 1 && row < rows; row++) {
            target[to + row * n + n - 1] = source[from + row * n + pairs];
        }
    }

    /** Continues both streams periodically into their halos, outwards, so that a stream may be shorter than its halo. */
    private void wrap(float[] scratch, int at) {
        int second = streamLength();
        for (int i = 0; i < halo; i++) {
            int before = at + halo - 1 - i;
            int after = at + halo + pairs + i;
            scratch[before] = scratch[before + pairs];
            scratch[after] = scratch[after - pairs];
            scratch[second + before] = scratch[second + before + pairs];
            scratch[second + after] = scratch[second + after - pairs];
        }
    }
}
