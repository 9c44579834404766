package org.relaxmap.numerics.matrix;

import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.LaneMatrix;
import org.relaxmap.numerics.kernel.Taps;

/**
 * Power iteration on a batch of small Hermitian matrices whose eigenvalues lie between 0 and about 1, one in each lane.
 * For one thread.
 */
public final class DominantVectors {
    private final Kernels kernels;
    private final int n;
    private final int batch;
    private final float[] matrices;

    /** [−imaginary, real, imaginary][entry][member]: two overlapping columns that make the product a real one. */
    private float[] vectors;

    private float[] next;
    private final Taps negate = Taps.of(new int[] {0}, new double[] {-1});

    public DominantVectors(Kernels kernels, int n, int members) {
        this.kernels = kernels;
        this.n = n;
        batch = Math.ceilDiv(members, kernels.lanes()) * kernels.lanes();
        matrices = Aligned.floats(2 * n * n * batch);
        vectors = new float[3 * n * batch];
        next = new float[vectors.length];
    }

    /** To be filled: its row j holds entry (i, j) of each member. */
    public ComplexMatrix matrixRow(int i) {
        return new ComplexMatrix(matrices, Aligned.START + (2 * i + 1) * n * batch, -n * batch, n, batch, batch, 1);
    }

    /** One member in each column: the start before {@link #iterate}, the result after. The view is then stale. */
    public ComplexMatrix vectors() {
        return new ComplexMatrix(vectors, n * batch, n * batch, n, batch, batch, 1);
    }

    /** Multiplies each vector by its matrix {@code times} times, without rescaling. */
    public void iterate(int times) {
        int part = n * batch;
        for (int step = 0; step < times; step++) {
            kernels.filter(vectors, 2 * part, negate, vectors, 0, part);
            for (int first = 0; first < batch; first += kernels.lanes()) {
                kernels.multiply(
                        new LaneMatrix(matrices, Aligned.START + first, n, 2 * n, 2 * part, batch),
                        new LaneMatrix(vectors, first, 2 * n, 2, batch, part),
                        new LaneMatrix(next, part + first, n, 2, batch, part));
            }
            float[] done = next;
            next = vectors;
            vectors = done;
        }
    }
}
