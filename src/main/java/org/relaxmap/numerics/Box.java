package org.relaxmap.numerics;

/** The size of a 3-D array whose last axis runs fastest. */
public record Box(int nx, int ny, int nz) {
    public int size() {
        return Math.multiplyExact(nx, planeSize());
    }

    public int planeSize() {
        return ny * nz;
    }

    public int index(int x, int y, int z) {
        return (x * ny + y) * nz + z;
    }

    /** The same array, with a last axis of length 1 moved to the front so that rows are long. */
    Box squeezed() {
        return nz == 1 ? new Box(1, nx, ny) : this;
    }
}
