package org.relaxmap.numerics.transform;

import java.util.Arrays;

/** The sampled points of a ky-kz plane, with the order in which the vector transform meets them. Immutable. */
public final class LineTable {
    /** ky * nz + kz of each line. */
    final int[] lines;

    /** For each kz, its first entry in the arrays below; one more at the end. */
    final int[] firstOfColumn;

    final int[] line;
    final int[] leafStart;
    final int[] leafFrequency;

    /** The first later entry that lies in another leaf or column. */
    final int[] endOfLeaf;

    /** Lines are {@code ky * nz + kz} on the centred grid, without repeats. */
    public LineTable(int ny, int nz, int[] lines) {
        this.lines = lines.clone();
        int leaf = FftPlan.leaf(ny);
        int leaves = ny / leaf;
        long[] sorted = new long[lines.length];
        Arrays.setAll(
                sorted, i -> (long) (lines[i] % nz * leaves + Math.floorMod(lines[i] / nz - ny / 2, leaves)) << 32 | i);
        Arrays.sort(sorted);
        firstOfColumn = new int[nz + 1];
        line = new int[lines.length];
        leafStart = new int[lines.length];
        leafFrequency = new int[lines.length];
        for (int i = 0; i < sorted.length; i++) {
            line[i] = (int) sorted[i];
            int frequency = lines[line[i]] / nz - ny / 2;
            leafStart[i] = Math.floorMod(frequency, leaves) * leaf;
            leafFrequency[i] = Math.floorMod(frequency, leaf);
            firstOfColumn[lines[line[i]] % nz + 1]++;
        }
        for (int column = 0; column < nz; column++) {
            firstOfColumn[column + 1] += firstOfColumn[column];
        }
        endOfLeaf = new int[lines.length];
        for (int i = sorted.length - 1; i >= 0; i--) {
            boolean last = i == sorted.length - 1 || sorted[i] >> 32 != sorted[i + 1] >> 32;
            endOfLeaf[i] = last ? i + 1 : endOfLeaf[i + 1];
        }
    }

    public int count() {
        return lines.length;
    }
}
