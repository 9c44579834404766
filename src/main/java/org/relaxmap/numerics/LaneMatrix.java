package org.relaxmap.numerics;

import java.util.Arrays;

/** One real matrix in each vector lane. The lanes of an entry are contiguous. */
record LaneMatrix(float[] data, int offset, int rows, int columns, int rowStride, int columnStride) {
    /** {@code spare} unused entries follow each row. */
    static LaneMatrix zeros(int rows, int columns, int spare, int lanes) {
        int rowStride = (columns + spare) * lanes;
        return new LaneMatrix(Aligned.floats(rows * rowStride), Aligned.START, rows, columns, rowStride, lanes);
    }

    void clear() {
        Arrays.fill(data, offset, index(rows, 0), 0);
    }

    int index(int row, int column) {
        return offset + row * rowStride + column * columnStride;
    }

    /** Where the upper triangle of a symmetric matrix holds an entry. */
    int upper(int row, int column) {
        return index(Math.min(row, column), Math.max(row, column));
    }

    /** The first n rows and columns. */
    LaneMatrix corner(int n) {
        return new LaneMatrix(data, offset, n, n, rowStride, columnStride);
    }

    LaneMatrix transposed() {
        return new LaneMatrix(data, offset, columns, rows, columnStride, rowStride);
    }
}
