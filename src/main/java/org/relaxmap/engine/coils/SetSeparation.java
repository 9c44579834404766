package org.relaxmap.engine.coils;

import java.util.List;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * Where two tissues share a pixel, ESPIRiT gives only the space that their sensitivities span. This takes as the first
 * set the vector in it that continues the sensitivities from the middle of the field of view, so that the first image
 * shows the tissue that belongs there, and as the second the vector at right angles to that.
 */
record SetSeparation(List<ComplexMatrix> first, List<ComplexMatrix> second) {
    /** The order in which to visit an axis: from its middle to its end, then back from its middle to its start. */
    static int outwards(int step, int length) {
        return length / 2 + step < length ? length / 2 + step : length - 1 - step;
    }

    /**
     * Settles a row, after those nearer the middle. The second set is zero where there is none.
     *
     * @param turns for each z, the weights of the two vectors in the leading eigenvector
     * @param reference the coil images whose share in each set is to be real
     */
    void separate(int y, float[] secondValues, ComplexMatrix turns, ComplexMatrix reference) {
        int ny = first.size();
        int nz = secondValues.length;
        int dy = y - ny / 2;
        for (int i = 0; i < nz; i++) {
            int z = outwards(i, nz);
            int dz = z - nz / 2;
            boolean shared = secondValues[z] > Outline.SHARED;
            double[] weightOfFirst = {turns.re(0, z), turns.im(0, z)};
            double[] weightOfSecond = {turns.re(1, z), turns.im(1, z)};
            if (shared && (dy != 0 || dz != 0)) {
                boolean alongY = Math.abs(dy) * nz > Math.abs(dz) * ny;
                ComplexMatrix inner = first.get(alongY ? y - Integer.signum(dy) : y);
                int innerZ = alongY ? z : z - Integer.signum(dz);
                weightOfFirst = product(first.get(y), z, inner, innerZ);
                weightOfSecond = product(second.get(y), z, inner, innerZ);
            }
            turn(first.get(y), second.get(y), z, weightOfFirst, weightOfSecond);
            multiply(first.get(y), z, phase(product(first.get(y), z, reference, z)));
            multiply(second.get(y), z, shared ? phase(product(second.get(y), z, reference, z)) : new double[2]);
        }
    }

    /** aᴴ b of two columns, as its real and imaginary parts. */
    private static double[] product(ComplexMatrix a, int aColumn, ComplexMatrix b, int bColumn) {
        double re = 0;
        double im = 0;
        for (int c = 0; c < a.rows(); c++) {
            re += a.re(c, aColumn) * b.re(c, bColumn) + a.im(c, aColumn) * b.im(c, bColumn);
            im += a.re(c, aColumn) * b.im(c, bColumn) - a.im(c, aColumn) * b.re(c, bColumn);
        }
        return new double[] {re, im};
    }

    private static double[] phase(double[] value) {
        double size = Math.sqrt(value[0] * value[0] + value[1] * value[1]);
        return size > 0 ? new double[] {value[0] / size, value[1] / size} : new double[] {1, 0};
    }

    private static void multiply(ComplexMatrix vectors, int z, double[] factor) {
        for (int c = 0; c < vectors.rows(); c++) {
            double re = vectors.re(c, z);
            double im = vectors.im(c, z);
            vectors.set(c, z, re * factor[0] - im * factor[1], re * factor[1] + im * factor[0]);
        }
    }

    /** Replaces the columns u and v by a u + b v and conj(a) v − conj(b) u, at unit norm. */
    private static void turn(ComplexMatrix u, ComplexMatrix v, int z, double[] a, double[] b) {
        double norm = Math.sqrt(a[0] * a[0] + a[1] * a[1] + b[0] * b[0] + b[1] * b[1]);
        for (int c = 0; norm > 0 && c < u.rows(); c++) {
            double uRe = u.re(c, z) / norm;
            double uIm = u.im(c, z) / norm;
            double vRe = v.re(c, z) / norm;
            double vIm = v.im(c, z) / norm;
            u.set(
                    c,
                    z,
                    a[0] * uRe - a[1] * uIm + b[0] * vRe - b[1] * vIm,
                    a[0] * uIm + a[1] * uRe + b[0] * vIm + b[1] * vRe);
            v.set(
                    c,
                    z,
                    a[0] * vRe + a[1] * vIm - b[0] * uRe - b[1] * uIm,
                    a[0] * vIm - a[1] * vRe - b[0] * uIm + b[1] * uRe);
        }
    }
}
