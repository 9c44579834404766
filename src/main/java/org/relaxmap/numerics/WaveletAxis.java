package org.relaxmap.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One level of a periodic wavelet transform along one axis: n samples to their smooth half, then their details. An odd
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

    /** For each row. */
    int scratchLength() {
        return 2 * streamLength();
    }

    /** The transform or its inverse as a sparse matrix: for each output, its inputs, {@code stride} floats apart. */
    Taps[] matrix(boolean inverse, int stride) {
        record Entry(int input, double weight) {}
        List<List<Entry>> rows = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            rows.add(new ArrayList<>());
        }
        for (int coefficient = 0; coefficient < n; coefficient++) {
            int band = coefficient < n - pairs ? 0 : 1;
            int pair = coefficient - band * (n - pairs);
            double[] filter = pair == pairs ? new double[] {1} : filters[band];
            for (int t = 0; t < filter.length; t++) {
                int sample = pair == pairs ? n - 1 : Math.floorMod(2 * pair + lead[band] + t, 2 * pairs);
                rows.get(inverse ? sample : coefficient).add(new Entry(inverse ? coefficient : sample, filter[t]));
            }
        }
        return rows.stream()
                .map(row -> Taps.of(
                                row.stream().mapToInt(Entry::input).toArray(),
                                row.stream().mapToDouble(Entry::weight).toArray())
                        .strided(stride))
                .toArray(Taps[]::new);
    }

    /**
     * Transforms contiguous rows, as filters over their even and odd samples. Each step takes all rows before the next
     * begins, because a vector load stalls on values that were just stored one by one.
     */
    void forwardRows(Kernels kernels, float[] source, int rows, float[] target, int to, int stride, float[] scratch) {
        for (int row = 0; row < rows; row++) {
            int even = row * scratchLength() + halo;
            kernels.deinterleave(source, row * n, scratch, even, even + streamLength(), pairs);
            wrap(scratch, even - halo);
        }
        for (int row = 0, at = to; row < rows; row++, at += stride) {
            kernels.filter(scratch, row * scratchLength(), analysis[0], target, at, pairs);
            kernels.filter(scratch, row * scratchLength(), analysis[1], target, at + n - pairs, pairs);
            if (n % 2 == 1) {
                target[at + pairs] = source[row * n + n - 1];
            }
        }
    }

    /** Overwrites the source. */
    void inverseRows(Kernels kernels, float[] source, int rows, float[] target, int to, int stride, float[] scratch) {
        for (int row = 0; row < rows; row++) {
            int streams = row * scratchLength();
            System.arraycopy(source, row * n, scratch, streams + halo, pairs);
            System.arraycopy(source, row * n + n - pairs, scratch, streams + streamLength() + halo, pairs);
            wrap(scratch, streams);
        }
        for (int row = 0; row < rows; row++) {
            kernels.filter(scratch, row * scratchLength(), synthesis[0], source, row * n, pairs);
            kernels.filter(scratch, row * scratchLength(), synthesis[1], source, row * n + n - pairs, pairs);
        }
        for (int row = 0, at = to; row < rows; row++, at += stride) {
            kernels.interleave(source, row * n, row * n + n - pairs, target, at, pairs);
            if (n % 2 == 1) {
                target[at + n - 1] = source[row * n + pairs];
            }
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
