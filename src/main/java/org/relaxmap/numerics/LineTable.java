package org.relaxmap.numerics;

import java.util.Arrays;

/** The sampled points of a ky-kz plane, with the order in which the vector transform meets them. Immutable. */
public final class LineTable {
    /** ky * nz + kz of each line. */
    final int[] lines;

    /** For each scrambled column, its first entry in the arrays below; one more at the end. */
    final int[] firstOfColumn;

    final int[] line;
    final int[] leafStart;
    final int[] leafFrequency;

    /** Lines are {@code ky * nz + kz} on the centred grid, without repeats. */
    public LineTable(int ny, int nz, int[] lines) {
        this.lines = lines.clone();
        FftPlan alongY = FftPlan.of(ny);
        FftPlan alongZ = FftPlan.of(nz);
        long[] sorted = new long[lines.length];
        Arrays.setAll(
                sorted, i -> ((long) alongZ.position(lines[i] % nz) * ny + alongY.position(lines[i] / nz)) << 32 | i);
        Arrays.sort(sorted);
        firstOfColumn = new int[nz + 1];
        line = new int[lines.length];
        leafStart = new int[lines.length];
        leafFrequency = new int[lines.length];
        for (int i = 0; i < sorted.length; i++) {
            int position = (int) (sorted[i] >> 32);
            line[i] = (int) sorted[i];
            leafFrequency[i] = position % ny % alongY.leaf();
            leafStart[i] = position % ny - leafFrequency[i];
            firstOfColumn[position / ny + 1]++;
        }
        for (int column = 0; column < nz; column++) {
            firstOfColumn[column + 1] += firstOfColumn[column];
        }
    }

    public int count() {
        return lines.length;
    }
}
