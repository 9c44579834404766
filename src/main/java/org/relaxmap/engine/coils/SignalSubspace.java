package org.relaxmap.engine.coils;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.matrix.HermitianEigen;

/**
 * The leading eigenvectors of CᴴC for a calibration matrix C. The signal fills few of its dimensions, so a pivoted
 * Cholesky factor CᴴC ≈ RᴴR of low rank replaces the full decomposition. For one thread.
 */
final class SignalSubspace {
    /** Pivots below this share of the first are rounding error. */
    private static final double MIN_PIVOT = 2e-6;

    private final Kernels kernels;
    private final ComplexMatrix factor;
    private final ComplexMatrix known;

    SignalSubspace(Kernels kernels, int columns, int mostRank) {
        this.kernels = kernels;
        factor = ComplexMatrix.zeros(Math.min(columns, mostRank), columns);
        known = ComplexMatrix.zeros(1, columns);
    }

    /** Orthonormal rows spanning the rows of C, for eigenvalues above both {@code floor} and a share of the largest. */
    ComplexMatrix of(ComplexMatrix gram, double floor, double shareOfLargest) {
        int rank = factorise(gram);
        if (rank == 0) {
            return factor.rows(0, 0);
        }
        ComplexMatrix rows = factor.rows(0, rank);
        ComplexMatrix columns = ComplexMatrix.zeros(factor.columns(), rank);
        for (int i = 0; i < rank; i++) {
            for (int j = 0; j < factor.columns(); j++) {
                columns.set(j, i, rows.re(i, j), -rows.im(i, j));
            }
        }
        HermitianEigen eigen =
                HermitianEigen.of(kernels, ComplexMatrix.zeros(rank, rank).setProduct(kernels, rows, columns));
        double threshold = Math.max(floor, shareOfLargest * eigen.values()[0]);
        int kept = (int)
                Arrays.stream(eigen.values()).filter(value -> value > threshold).count();
        return ComplexMatrix.zeros(kept, factor.columns())
                .setAdjointProduct(kernels, eigen.scaledVectors(kept, value -> 1 / Math.sqrt(value)), rows);
    }

    /** Reads the lower triangle alone. */
    private int factorise(ComplexMatrix gram) {
        int n = gram.rows();
        double[] remaining = new double[n];
        Arrays.setAll(remaining, j -> gram.re(j, j));
        double smallest = MIN_PIVOT * Arrays.stream(remaining).max().orElseThrow();
        for (int rank = 0; rank < factor.rows(); rank++) {
            int pivot = 0;
            for (int j = 1; j < n; j++) {
                pivot = remaining[j] > remaining[pivot] ? j : pivot;
            }
            if (!(remaining[pivot] > smallest)) {
                return rank;
            }
            ComplexMatrix done = factor.rows(0, rank);
            known.setAdjointProduct(kernels, done.columns(pivot, 1), done);
            double scale = 1 / Math.sqrt(remaining[pivot]);
            for (int j = 0; j < n; j++) {
                double re = scale * ((j <= pivot ? gram.re(pivot, j) : gram.re(j, pivot)) - known.re(0, j));
                double im = scale * ((j <= pivot ? gram.im(pivot, j) : -gram.im(j, pivot)) - known.im(0, j));
                factor.set(rank, j, re, im);
                remaining[j] -= re * re + im * im;
            }
        }
        return factor.rows();
    }
}
