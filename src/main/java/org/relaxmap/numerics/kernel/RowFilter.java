package org.relaxmap.numerics.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relaxmap.numerics.RowSpan;

/** A filter across the rows of a plane. Away from its ends the taps repeat, so one call of a kernel takes many rows. */
public final class RowFilter {
    private final Taps[] taps;
    private final int period;
    private final int rowStride;

    /** For each row, how many rows a period apart have its taps, itself included. */
    private final int[] repeats;

    /** Each row's taps count the source's rows, which lie {@code rowStride} apart. */
    public RowFilter(Taps[] rows, int period, int rowStride) {
        this.period = period;
        this.rowStride = rowStride;
        taps = Arrays.stream(rows).map(row -> row.strided(rowStride)).toArray(Taps[]::new);
        repeats = new int[rows.length];
        for (int y = rows.length - 1; y >= 0; y--) {
            repeats[y] =
                    y + period < rows.length && isRepeated(rows[y], rows[y + period]) ? repeats[y + period] + 1 : 1;
        }
    }

    private boolean isRepeated(Taps row, Taps later) {
        return Arrays.equals(row.weights(), later.weights())
                && IntStream.range(0, row.offsets().length)
                        .allMatch(t -> row.offsets()[t] + period == later.offsets()[t]);
    }

    /** Writes these rows of the result, of so many values, the first at {@code to}. The source's row 0 is at {@code from}. */
    public void apply(
            Kernels kernels,
            float[] source,
            int from,
            RowSpan rows,
            int length,
            float[] target,
            int to,
            int targetStride) {
        for (int first = rows.first(); first < rows.first() + period; first++) {
            for (int y = first, count; y < rows.end(); y += count * period) {
                count = Math.min(repeats[y], Math.ceilDiv(rows.end() - y, period));
                var runs = new Runs(count, length, period * rowStride, period * targetStride);
                kernels.filter(source, from, taps[y], target, to + (y - rows.first()) * targetStride, runs);
            }
        }
    }
}
