package org.relaxmap.numerics.matrix;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.JacobiRound;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.LaneMatrix;

/**
 * The eigenvectors of a small symmetric matrix in each lane, by a fixed number of Jacobi sweeps. They are orthogonal,
 * and close enough to the true ones for a filter. For one thread.
 */
final class LaneEigen {
    private static final int SWEEPS = 3;

    private final Kernels kernels;
    private final int n;

    /** An odd size gets a row and a column of zeros, which no rotation changes. */
    private final LaneMatrix matrix;

    private final LaneMatrix basis;
    private final List<JacobiRound> sweep;
    private final float[] turns;

    LaneEigen(Kernels kernels, int n) {
        this.kernels = kernels;
        this.n = n;
        int even = n + n % 2;
        matrix = LaneMatrix.zeros(even, even, 0, kernels.lanes());
        basis = LaneMatrix.zeros(even, 4 * Math.ceilDiv(n, 4), 0, kernels.lanes());
        sweep = JacobiRound.sweep(matrix);
        turns = Aligned.floats(even * kernels.lanes());
    }

    /** To be filled. {@link #solve} leaves the eigenvalues on its diagonal. */
    LaneMatrix matrix() {
        return matrix.corner(n);
    }

    /** Returns the eigenvectors as rows. */
    LaneMatrix solve() {
        basis.clear();
        for (int k = 0; k < n; k++) {
            Arrays.fill(basis.data(), basis.index(k, k), basis.index(k, k + 1), 1);
        }
        for (int i = 0; i < SWEEPS; i++) {
            for (JacobiRound round : sweep) {
                kernels.rotate(matrix, basis, round, turns);
            }
        }
        return basis.corner(n);
    }
}
