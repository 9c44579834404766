package org.relaxmap.numerics.kernel;

/**
 * A view of complex floats as a matrix. The real part of entry (r, c) is at {@code offset + r * rowStride + c *
 * columnStride}, and its imaginary part {@code toImaginary} further on.
 */
public record ComplexMatrix(
        float[] data, int offset, int toImaginary, int rows, int columns, int rowStride, int columnStride) {
    /** Each row holds its real parts and then its imaginary parts. */
    public static ComplexMatrix zeros(int rows, int columns) {
        return over(new float[Math.multiplyExact(2 * rows, columns)], rows, columns);
    }

    /** The layout of {@link #zeros} over an existing array. */
    public static ComplexMatrix over(float[] data, int rows, int columns) {
        return new ComplexMatrix(data, 0, columns, rows, columns, 2 * columns, 1);
    }

    public int index(int row, int column) {
        return offset + row * rowStride + column * columnStride;
    }

    public float re(int row, int column) {
        return data[index(row, column)];
    }

    public float im(int row, int column) {
        return data[index(row, column) + toImaginary];
    }

    public void set(int row, int column, double re, double im) {
        int at = index(row, column);
        data[at] = (float) re;
        data[at + toImaginary] = (float) im;
    }

    public ComplexMatrix transposed() {
        return new ComplexMatrix(data, offset, toImaginary, columns, rows, columnStride, rowStride);
    }

    ComplexMatrix withPartsExchanged() {
        return new ComplexMatrix(data, offset + toImaginary, -toImaginary, rows, columns, rowStride, columnStride);
    }

    public ComplexMatrix rows(int first, int count) {
        return new ComplexMatrix(data, index(first, 0), toImaginary, count, columns, rowStride, columnStride);
    }

    public ComplexMatrix columns(int first, int count) {
        return new ComplexMatrix(data, index(0, first), toImaginary, rows, count, rowStride, columnStride);
    }

    /** Copies a matrix of this size. The rows of both must be contiguous. */
    public void copyFrom(ComplexMatrix source) {
        for (int row = 0; row < rows; row++) {
            int from = source.index(row, 0);
            int to = index(row, 0);
            System.arraycopy(source.data, from, data, to, columns);
            System.arraycopy(source.data, from + source.toImaginary, data, to + toImaginary, columns);
        }
    }

    /** Adds a multiple of a matrix. Both must come from {@link #zeros}, at one size. */
    public ComplexMatrix add(Kernels kernels, double weight, ComplexMatrix term) {
        kernels.combine(1, data, 0, (float) weight, term.data, 0, data, 0, data.length);
        return this;
    }

    /** Sets this matrix to a b. Its rows and those of b must be contiguous, and it must overlap neither. */
    public ComplexMatrix setProduct(Kernels kernels, ComplexMatrix a, ComplexMatrix b) {
        kernels.multiply(a, false, b, checked(a, b));
        return this;
    }

    /** Sets this matrix to aᴴ b, on the terms of {@link #setProduct}. */
    public ComplexMatrix setAdjointProduct(Kernels kernels, ComplexMatrix a, ComplexMatrix b) {
        kernels.multiply(a.transposed(), true, b, checked(a.transposed(), b));
        return this;
    }

    /**
     * Adds weight × a × b, or × conj(a) × b, entry by entry. All three are single, contiguous rows. The shorter of this
     * one and a sets the length.
     */
    public void addEntrywise(Kernels kernels, float weight, ComplexMatrix a, boolean conjugate, ComplexMatrix b) {
        kernels.addEntrywise(weight, a, conjugate, b, this, Math.min(columns, a.columns));
    }

    private ComplexMatrix checked(ComplexMatrix a, ComplexMatrix b) {
        if (a.rows != rows || a.columns != b.rows || b.columns != columns || columnStride != 1 || b.columnStride != 1) {
            throw new IllegalArgumentException("The matrices do not fit a product");
        }
        return this;
    }
}
