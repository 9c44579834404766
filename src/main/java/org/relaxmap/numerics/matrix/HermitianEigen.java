package org.relaxmap.numerics.matrix;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The eigen-decomposition of a small Hermitian matrix. Commons Math has none for complex matrices, so Householder
 * reflections first make it real and tridiagonal.
 *
 * @param values descending
 * @param vectors one in each column
 */
public record HermitianEigen(double[] values, ComplexMatrix vectors) {
    public static HermitianEigen of(Kernels kernels, ComplexMatrix matrix) {
        int n = matrix.rows();
        var reduction = new Reduction(matrix);
        double[] diagonal = new double[n];
        double[] beside = new double[n - 1];
        for (int k = 0; k < n - 1; k++) {
            beside[k] = reduction.clearColumn(k);
        }
        Arrays.setAll(diagonal, i -> reduction.re[i][i]);
        var real = new EigenDecomposition(diagonal, beside);
        ComplexMatrix basis = ComplexMatrix.zeros(n, n);
        ComplexMatrix inBasis = ComplexMatrix.zeros(n, n);
        for (int j = 0; j < n; j++) {
            double[] vector = real.getEigenvector(j).toArray();
            for (int i = 0; i < n; i++) {
                basis.set(j, i, reduction.basisRe[j][i], reduction.basisIm[j][i]);
                inBasis.set(i, j, vector[i], 0);
            }
        }
        return new HermitianEigen(
                real.getRealEigenvalues(), ComplexMatrix.zeros(n, n).setAdjointProduct(kernels, basis, inBasis));
    }

    /** The leading vectors, each times a function of its eigenvalue. */
    public ComplexMatrix scaledVectors(int count, DoubleUnaryOperator factor) {
        ComplexMatrix scaled = ComplexMatrix.zeros(values.length, count);
        for (int j = 0; j < count; j++) {
            double scale = factor.applyAsDouble(values[j]);
            for (int i = 0; i < values.length; i++) {
                scaled.set(i, j, scale * vectors.re(i, j), scale * vectors.im(i, j));
            }
        }
        return scaled;
    }

    /** Keeps A = Uᴴ T U while T becomes tridiagonal. U is the basis. */
    private static final class Reduction {
        private final int n;
        private final double[][] re;
        private final double[][] im;
        private final double[][] basisRe;
        private final double[][] basisIm;

        Reduction(ComplexMatrix matrix) {
            n = matrix.rows();
            re = new double[n][n];
            im = new double[n][n];
            basisRe = new double[n][n];
            basisIm = new double[n][n];
            for (int i = 0; i < n; i++) {
                basisRe[i][i] = 1;
                for (int j = 0; j < n; j++) {
                    re[i][j] = ((double) matrix.re(i, j) + matrix.re(j, i)) / 2;
                    im[i][j] = ((double) matrix.im(i, j) - matrix.im(j, i)) / 2;
                }
            }
        }

        /** Zeroes column k below its sub-diagonal entry, and returns that entry, made real. */
        double clearColumn(int k) {
            int first = k + 1;
            double[] vRe = new double[n];
            double[] vIm = new double[n];
            double norm = 0;
            for (int i = first; i < n; i++) {
                vRe[i] = re[i][k];
                vIm[i] = im[i][k];
                norm += vRe[i] * vRe[i] + vIm[i] * vIm[i];
            }
            if (norm == 0) {
                return 0;
            }
            // The reflection I − τ v vᴴ, with v[first] = 1 and a complex τ, sends the column to a real entry.
            double entry = -Math.copySign(Math.sqrt(norm), vRe[first]);
            double gapRe = vRe[first] - entry;
            double gapIm = vIm[first];
            double gap = gapRe * gapRe + gapIm * gapIm;
            for (int i = first + 1; i < n; i++) {
                double scaledRe = (vRe[i] * gapRe + vIm[i] * gapIm) / gap;
                vIm[i] = (vIm[i] * gapRe - vRe[i] * gapIm) / gap;
                vRe[i] = scaledRe;
            }
            vRe[first] = 1;
            vIm[first] = 0;
            double tauRe = -gapRe / entry;
            double tauIm = gapIm / entry;
            reflectRows(basisRe, basisIm, first, 0, vRe, vIm, tauRe, tauIm);
            reflectRows(re, im, first, first, vRe, vIm, tauRe, tauIm);
            conjugateTranspose(first);
            reflectRows(re, im, first, first, vRe, vIm, tauRe, tauIm);
            return entry;
        }

        /** M ← (I − τ v vᴴ) M on the rows from {@code firstRow} and the columns from {@code firstColumn}. */
        private void reflectRows(
                double[][] mRe,
                double[][] mIm,
                int firstRow,
                int firstColumn,
                double[] vRe,
                double[] vIm,
                double tauRe,
                double tauIm) {
            double[] wRe = new double[n];
            double[] wIm = new double[n];
            for (int i = firstRow; i < n; i++) {
                addScaled(vRe[i], -vIm[i], mRe[i], mIm[i], wRe, wIm, firstColumn);
            }
            for (int i = firstRow; i < n; i++) {
                double factorRe = tauIm * vIm[i] - tauRe * vRe[i];
                double factorIm = -tauRe * vIm[i] - tauIm * vRe[i];
                addScaled(factorRe, factorIm, wRe, wIm, mRe[i], mIm[i], firstColumn);
            }
        }

        private void addScaled(
                double aRe, double aIm, double[] xRe, double[] xIm, double[] yRe, double[] yIm, int from) {
            for (int j = from; j < n; j++) {
                yRe[j] += aRe * xRe[j] - aIm * xIm[j];
                yIm[j] += aRe * xIm[j] + aIm * xRe[j];
            }
        }

        private void conjugateTranspose(int first) {
            for (int i = first; i < n; i++) {
                for (int j = first; j <= i; j++) {
                    double lowerRe = re[i][j];
                    double lowerIm = im[i][j];
                    re[i][j] = re[j][i];
                    im[i][j] = -im[j][i];
                    re[j][i] = lowerRe;
                    im[j][i] = -lowerIm;
                }
            }
        }
    }
}
