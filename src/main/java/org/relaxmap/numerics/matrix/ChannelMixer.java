package org.relaxmap.numerics.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.Runs;
import org.relaxmap.numerics.kernel.Taps;

/** Multiplies the values that several real arrays hold at each index by one square matrix, in place. For one thread. */
public final class ChannelMixer {
    private static final int RUN = 512;

    /** Keeps the channels out of each other's cache sets. */
    private static final int STRIDE = RUN + 16;

    private final Kernels kernels;
    private final float[] inputs;

    public ChannelMixer(Kernels kernels, int channels) {
        this.kernels = kernels;
        inputs = Aligned.floats(channels * STRIDE);
    }

    /** The form in which {@link #mix} takes a matrix, which has a row for each output. */
    public static Taps[] rowsOf(double[][] matrix) {
        int[] offsets = IntStream.range(0, matrix.length)
                .map(c -> Aligned.START + c * STRIDE)
                .toArray();
        return Arrays.stream(matrix).map(row -> Taps.of(offsets, row)).toArray(Taps[]::new);
    }

    public void mix(Taps[] rows, float[][] channels, int from, int to) {
        for (int at = from; at < to; at += RUN) {
            int length = Math.min(RUN, to - at);
            for (int c = 0; c < rows.length; c++) {
                System.arraycopy(channels[c], at, inputs, Aligned.START + c * STRIDE, length);
            }
            Runs run = Runs.one(length);
            for (int c = 0; c < rows.length; c++) {
                kernels.filter(inputs, 0, rows[c], channels[c], at, run);
            }
        }
    }
}
