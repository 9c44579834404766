package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import jdk.incubator.vector.FloatVector;

/** Matrix products, a tile of registers at a time. A tile at an edge repeats entries instead of leaving a tail. */
final class VectorProducts {
    private VectorProducts() {}

    static void complex(ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c) {
        // Exchanging the two parts gives i times the conjugate. Done to both b and c, that conjugates a.
        ComplexMatrix right = conjugate ? b.withPartsExchanged() : b;
        ComplexMatrix product = conjugate ? c.withPartsExchanged() : c;
        int wide = c.columns() - c.columns() % (2 * LANES);
        for (int column = 0; column < c.columns(); column += column < wide ? 2 * LANES : LANES) {
            for (int row = 0; row < c.rows(); row += 2) {
                int second = Math.min(row + 1, c.rows() - 1);
                if (column < wide) {
                    wideTile(a, right, product, row, second, column);
                } else {
                    narrowTile(a, right, product, row, second, Math.min(column, c.columns() - LANES));
                }
            }
        }
    }

    /** Two rows of two vectors. */
    private static void wideTile(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c, int row0, int row1, int column) {
        float[] left = a.data();
        float[] right = b.data();
        int leftIm = a.toImaginary();
        int rightIm = b.toImaginary();
        int leftStep = a.columnStride();
        int rightStep = b.rowStride();
        int at0 = a.index(row0, 0);
        int at1 = a.index(row1, 0);
        int at = b.index(0, column);
        FloatVector re00 = zero(F), im00 = zero(F), re01 = zero(F), im01 = zero(F);
        FloatVector re10 = zero(F), im10 = zero(F), re11 = zero(F), im11 = zero(F);
        for (int k = a.columns(); k > 0; k--, at0 += leftStep, at1 += leftStep, at += rightStep) {
            FloatVector re0 = fromArray(F, right, at), re1 = fromArray(F, right, at + LANES);
            FloatVector im0 = fromArray(F, right, at + rightIm), im1 = fromArray(F, right, at + rightIm + LANES);
            FloatVector factor = broadcast(F, left[at0]);
            re00 = factor.fma(re0, re00);
            re01 = factor.fma(re1, re01);
            im00 = factor.fma(im0, im00);
            im01 = factor.fma(im1, im01);
            factor = broadcast(F, left[at1]);
            re10 = factor.fma(re0, re10);
            re11 = factor.fma(re1, re11);
            im10 = factor.fma(im0, im10);
            im11 = factor.fma(im1, im11);
            factor = broadcast(F, left[at0 + leftIm]);
            im00 = factor.fma(re0, im00);
            im01 = factor.fma(re1, im01);
            factor = factor.neg();
            re00 = factor.fma(im0, re00);
            re01 = factor.fma(im1, re01);
            factor = broadcast(F, left[at1 + leftIm]);
            im10 = factor.fma(re0, im10);
            im11 = factor.fma(re1, im11);
            factor = factor.neg();
            re10 = factor.fma(im0, re10);
            re11 = factor.fma(im1, re11);
        }
        float[] out = c.data();
        int to = c.index(row0, column);
        re00.intoArray(out, to);
        re01.intoArray(out, to + LANES);
        im00.intoArray(out, to + c.toImaginary());
        im01.intoArray(out, to + c.toImaginary() + LANES);
        to = c.index(row1, column);
        re10.intoArray(out, to);
        re11.intoArray(out, to + LANES);
        im10.intoArray(out, to + c.toImaginary());
        im11.intoArray(out, to + c.toImaginary() + LANES);
    }

    /** Two rows of one vector. The four real products are summed apart, so that none waits for another. */
    private static void narrowTile(ComplexMatrix a, ComplexMatrix b, ComplexMatrix c, int row0, int row1, int column) {
        float[] left = a.data();
        float[] right = b.data();
        int leftIm = a.toImaginary();
        int rightIm = b.toImaginary();
        int leftStep = a.columnStride();
        int rightStep = b.rowStride();
        int at0 = a.index(row0, 0);
        int at1 = a.index(row1, 0);
        int at = b.index(0, column);
        FloatVector reRe0 = zero(F), reIm0 = zero(F), imRe0 = zero(F), imIm0 = zero(F);
        FloatVector reRe1 = zero(F), reIm1 = zero(F), imRe1 = zero(F), imIm1 = zero(F);
        for (int k = a.columns(); k > 0; k--, at0 += leftStep, at1 += leftStep, at += rightStep) {
            FloatVector re = fromArray(F, right, at);
            FloatVector im = fromArray(F, right, at + rightIm);
            FloatVector factor = broadcast(F, left[at0]);
            reRe0 = factor.fma(re, reRe0);
            reIm0 = factor.fma(im, reIm0);
            factor = broadcast(F, left[at0 + leftIm]);
            imRe0 = factor.fma(re, imRe0);
            imIm0 = factor.fma(im, imIm0);
            factor = broadcast(F, left[at1]);
            reRe1 = factor.fma(re, reRe1);
            reIm1 = factor.fma(im, reIm1);
            factor = broadcast(F, left[at1 + leftIm]);
            imRe1 = factor.fma(re, imRe1);
            imIm1 = factor.fma(im, imIm1);
        }
        reRe0.sub(imIm0).intoArray(c.data(), c.index(row0, column));
        reIm0.add(imRe0).intoArray(c.data(), c.index(row0, column) + c.toImaginary());
        reRe1.sub(imIm1).intoArray(c.data(), c.index(row1, column));
        reIm1.add(imRe1).intoArray(c.data(), c.index(row1, column) + c.toImaginary());
    }

    static void inLanes(LaneMatrix a, LaneMatrix b, LaneMatrix c) {
        for (int column = 0; column < c.columns(); column += 2) {
            for (int row = 0; row < c.rows(); row += 4) {
                laneTile(a, b, c, row, column);
            }
        }
    }

    private static void laneTile(LaneMatrix a, LaneMatrix b, LaneMatrix c, int row0, int column0) {
        int row1 = Math.min(row0 + 1, c.rows() - 1);
        int row2 = Math.min(row0 + 2, c.rows() - 1);
        int row3 = Math.min(row0 + 3, c.rows() - 1);
        int column1 = Math.min(column0 + 1, c.columns() - 1);
        float[] left = a.data();
        float[] right = b.data();
        int to1 = (row1 - row0) * a.rowStride();
        int to2 = (row2 - row0) * a.rowStride();
        int to3 = (row3 - row0) * a.rowStride();
        int toColumn1 = (column1 - column0) * b.columnStride();
        int leftStep = a.columnStride();
        int rightStep = b.rowStride();
        int leftAt = a.index(row0, 0);
        int rightAt = b.index(0, column0);
        FloatVector s00 = zero(F), s10 = zero(F), s20 = zero(F), s30 = zero(F);
        FloatVector s01 = zero(F), s11 = zero(F), s21 = zero(F), s31 = zero(F);
        for (int k = a.columns(); k > 0; k--, leftAt += leftStep, rightAt += rightStep) {
            FloatVector first = fromArray(F, right, rightAt);
            FloatVector second = fromArray(F, right, rightAt + toColumn1);
            FloatVector factor = fromArray(F, left, leftAt);
            s00 = factor.fma(first, s00);
            s01 = factor.fma(second, s01);
            factor = fromArray(F, left, leftAt + to1);
            s10 = factor.fma(first, s10);
            s11 = factor.fma(second, s11);
            factor = fromArray(F, left, leftAt + to2);
            s20 = factor.fma(first, s20);
            s21 = factor.fma(second, s21);
            factor = fromArray(F, left, leftAt + to3);
            s30 = factor.fma(first, s30);
            s31 = factor.fma(second, s31);
        }
        float[] out = c.data();
        s00.intoArray(out, c.index(row0, column0));
        s10.intoArray(out, c.index(row1, column0));
        s20.intoArray(out, c.index(row2, column0));
        s30.intoArray(out, c.index(row3, column0));
        s01.intoArray(out, c.index(row0, column1));
        s11.intoArray(out, c.index(row1, column1));
        s21.intoArray(out, c.index(row2, column1));
        s31.intoArray(out, c.index(row3, column1));
    }
}
