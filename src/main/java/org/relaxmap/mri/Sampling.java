package org.relaxmap.mri;

import java.util.BitSet;

/** The acquired lines of one contrast on the ky-kz grid, whose centre is (floor(ny / 2), floor(nz / 2)). Immutable. */
public final class Sampling {
    private final int ny;
    private final int nz;
    private final BitSet lines;

    /** Bit {@code ky * nz + kz} is set for each acquired line. */
    public Sampling(int ny, int nz, BitSet lines) {
        if (lines.length() > ny * nz) {
            throw new IllegalArgumentException("A line lies outside the " + ny + " × " + nz + " grid");
        }
        this.ny = ny;
        this.nz = nz;
        this.lines = (BitSet) lines.clone();
    }

    public static Sampling full(int ny, int nz) {
        var lines = new BitSet();
        lines.set(0, ny * nz);
        return new Sampling(ny, nz, lines);
    }

    public int ny() {
        return ny;
    }

    public int nz() {
        return nz;
    }

    /** False outside the grid. */
    public boolean has(int ky, int kz) {
        return ky >= 0 && ky < ny && kz >= 0 && kz < nz && lines.get(ky * nz + kz);
    }

    public int count() {
        return lines.cardinality();
    }

    /** The acquired share of the ky-kz rectangle. */
    public double rate() {
        return (double) count() / (ny * nz);
    }

    /** {@code ky * nz + kz} of every acquired line, ascending. */
    public int[] lines() {
        return lines.stream().toArray();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Sampling that && ny == that.ny && nz == that.nz && lines.equals(that.lines);
    }

    @Override
    public int hashCode() {
        return lines.hashCode();
    }
}
