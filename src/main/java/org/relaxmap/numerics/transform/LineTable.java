package org.relaxmap.numerics.transform;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The sampled lines of a ky-kz plane, with the order in which the vector transform meets them. A point of one of its
 * columns is a line, or with {@link VectorPairs} two lines half of kz apart, of which one may be missing. Immutable.
 */
public final class LineTable {
    /** ky * nz + kz of each line. */
    final int[] lines;

    /** For each column, its first point; one more at the end. */
    final int[] firstOfColumn;

    /** For each voxel of a vector, each point's line or -1. */
    final int[][] line;

    final int[] leafStart;
    final int[] leafFrequency;

    /** The first later point that lies in another leaf or column. */
    final int[] endOfLeaf;

    /** Lines are {@code ky * nz + kz} on the centred grid, without repeats. */
    public LineTable(Kernels kernels, int ny, int nz, int[] lines) {
        this.lines = lines.clone();
        int voxels = CoilPlane.voxelsInVector(kernels.lanes(), nz);
        int columns = nz / voxels;
        int leaf = FftPlan.leaf(ny);
        int leaves = ny / leaf;
        int[] sides = new int[lines.length];
        long[] sorted = new long[lines.length];
        for (int i = 0; i < lines.length; i++) {
            int ky = lines[i] / nz - ny / 2;
            int column = lines[i] % nz - nz / 2 + columns / 2;
            sides[i] = column >= 0 && column < columns ? 0 : 1;
            int place = (Math.floorMod(column, columns) * leaves + Math.floorMod(ky, leaves)) * leaf
                    + Math.floorMod(ky, leaf);
            sorted[i] = (long) place << 32 | i;
        }
        Arrays.sort(sorted);
        int[] places = new int[lines.length];
        line = new int[voxels][lines.length];
        Arrays.stream(line).forEach(side -> Arrays.fill(side, -1));
        int points = 0;
        for (long entry : sorted) {
            if (points == 0 || places[points - 1] != entry >> 32) {
                places[points++] = (int) (entry >> 32);
            }
            line[sides[(int) entry]][points - 1] = (int) entry;
        }
        firstOfColumn = new int[columns + 1];
        leafStart = new int[points];
        leafFrequency = new int[points];
        endOfLeaf = new int[points];
        for (int i = points - 1; i >= 0; i--) {
            leafFrequency[i] = places[i] % leaf;
            leafStart[i] = places[i] % ny - leafFrequency[i];
            endOfLeaf[i] = i < points - 1 && places[i] / leaf == places[i + 1] / leaf ? endOfLeaf[i + 1] : i + 1;
            firstOfColumn[places[i] / ny + 1]++;
        }
        for (int column = 0; column < columns; column++) {
            firstOfColumn[column + 1] += firstOfColumn[column];
        }
    }

    public int count() {
        return lines.length;
    }
}
