package org.relaxmap.numerics.kernel;

import java.util.Arrays;

/** One real matrix in each vector lane. The lanes of an entry are contiguous. */
public record LaneMatrix(float[] data, int offset, int rows, int columns, int rowStride, int columnStride) {
    /** {@code spare} unused entries follow each row. */
    public static LaneMatrix zeros(int rows, int columns, int spare, int lanes) {
        int rowStride = (columns + spare) * lanes;
        return new LaneMatrix(Aligned.floats(rows * rowStride), Aligned.START, rows, columns, rowStride, lanes);
    }

    public void clear() {
        Arrays.fill(data, offset, index(rows, 0), 0);
    }

    public int index(int row, int column) {
        return offset + row * rowStride + column * columnStride;
    }

    /** Where the upper triangle of a symmetric matrix holds an entry. */
    public int upper(int row, int column) {
        return index(Math.min(row, column), Math.max(row, column));
    }

    /** The first n rows and columns. */
    public LaneMatrix corner(int n) {
        return new LaneMatrix(data, offset, n, n, rowStride, columnStride);
    }

    public LaneMatrix transposed() {
        return new LaneMatrix(data, offset, columns, rows, columnStride, rowStride);
    }
}
