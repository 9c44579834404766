package org.relaxmap.numerics;

/** One real matrix in each vector lane. The lanes of an entry are contiguous. */
record LaneMatrix(float[] data, int offset, int rows, int columns, int rowStride, int columnStride) {
    static LaneMatrix zeros(int rows, int columns, int lanes) {
        return new LaneMatrix(new float[rows * columns * lanes], 0, rows, columns, columns * lanes, lanes);
    }

    int index(int row, int column) {
        return offset + row * rowStride + column * columnStride;
    }

    LaneMatrix transposed() {
        return new LaneMatrix(data, offset, columns, rows, columnStride, rowStride);
    }
}
