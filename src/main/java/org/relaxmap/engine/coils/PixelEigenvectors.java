package org.relaxmap.engine.coils;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.matrix.DominantVectors;

/**
 * The two leading eigenvectors of ESPIRiT's matrix at each pixel, a row y at a time. Vectors have a row for each coil and
 * a column for each z, and unit norm. For one thread.
 */
final class PixelEigenvectors {
    private static final int POWER_STEPS = 12;

    /** The second vector starts from no good guess. The first is taken out of it again after each round. */
    private static final int ROUNDS = 3;

    private static final int STEPS_IN_A_ROUND = 4;

    private final Kernels kernels;
    private final int coils;
    private final int nz;
    private final DominantVectors power;
    private final FourierSeries matrices;
    private final FourierSeries reference;
    private final List<ComplexMatrix> references;

    /** The product of a unit vector with another, for each z. */
    private final ComplexMatrix coupling;

    PixelEigenvectors(Kernels kernels, Centre centre, int ny, int nz, int kernelY, int kernelZ, int coils) {
        this.kernels = kernels;
        this.coils = coils;
        this.nz = nz;
        power = new DominantVectors(kernels, coils, nz);
        int batch = power.vectors().columns();
        matrices = new FourierSeries(
                kernels, ny, nz, batch, 1 - kernelY, 1 - kernelZ, 2 * kernelY - 1, 2 * kernelZ - 1, coils * coils);
        reference = new FourierSeries(
                kernels,
                ny,
                nz,
                batch,
                centre.firstKy() - ny / 2,
                centre.firstKz() - nz / 2,
                centre.height(),
                centre.width(),
                coils);
        references = Stream.generate(() -> ComplexMatrix.zeros(coils, batch))
                .limit(ny)
                .toList();
        coupling = ComplexMatrix.zeros(1, nz);
    }

    /** To be filled: the series of the matrices' entries. */
    ComplexMatrix matrixTerms() {
        return matrices.coefficients();
    }

    /** To be filled: the series of the low-resolution coil images that are to be real. */
    ComplexMatrix referenceTerms() {
        return reference.coefficients();
    }

    /** Sums the reference's series on a row, before any other use of that row, and returns its root sum of squares. */
    float[] learnReference(int y) {
        reference.selectRow(y);
        reference.evaluate(0, references.get(y));
        return norms(references.get(y));
    }

    /** The low-resolution coil images of a row. */
    ComplexMatrix reference(int y) {
        return references.get(y);
    }

    /**
     * Starts from the reference, whose phase power steps keep. A neighbouring row would need fewer steps, but gives wrong
     * sensitivities where breaths leave ghosts. Returns the eigenvalues.
     */
    float[] first(int y, ComplexMatrix vectors) {
        matrices.selectRow(y);
        for (int i = 0; i < coils; i++) {
            matrices.evaluate(i * coils, power.matrixRow(i));
        }
        power.vectors().copyFrom(reference(y));
        power.iterate(POWER_STEPS - 1);
        float[] before = norms(power.vectors());
        power.iterate(1);
        float[] values = normalise(power.vectors(), vectors);
        for (int z = 0; z < nz; z++) {
            values[z] = before[z] > 0 ? values[z] / before[z] : 0;
        }
        return values;
    }

    /**
     * Interpolates what {@link #first} gave for two rows near y. The phase is not smooth enough for that, so it comes from
     * this row's own reference.
     *
     * @param share how far y lies from the one towards the other
     */
    void between(int y, ComplexMatrix low, ComplexMatrix high, float share, ComplexMatrix vectors) {
        ComplexMatrix own = reference(y);
        Arrays.fill(vectors.data(), 0);
        couple(low, own);
        addCoupled(1 - share, low, vectors);
        couple(high, own);
        addCoupled(share, high, vectors);
        normalise(vectors, vectors);
    }

    /**
     * Follows {@link #first} on the same row, and takes what that gave. Where the two eigenvalues are close, the two
     * vectors are any pair that spans their space.
     *
     * @param turns is set to the eigenvector of the larger value, as a column of two weights for each z
     * @return the second eigenvalues
     */
    float[] second(ComplexMatrix first, float[] firstValues, ComplexMatrix vectors, ComplexMatrix turns) {
        for (int c = 0; c < coils; c++) {
            // Phases without a pattern, so that no coil array is blind to them.
            double re = StrictMath.cos((double) c * c);
            double im = StrictMath.sin((double) c * c);
            for (int z = 0; z < nz; z++) {
                power.vectors().set(c, z, re, im);
            }
        }
        for (int round = 0; round <= ROUNDS; round++) {
            takeOut(first, power.vectors());
            normalise(power.vectors(), power.vectors());
            if (round == ROUNDS) {
                normalise(power.vectors(), vectors);
            }
            power.iterate(round < ROUNDS ? STEPS_IN_A_ROUND : 1);
        }
        takeOut(first, power.vectors());
        float[] values = norms(power.vectors());
        for (int z = 0; z < nz; z++) {
            double re = coupling.re(0, z);
            double im = coupling.im(0, z);
            double halfGap = (firstValues[z] - values[z]) / 2;
            double spread = Math.sqrt(halfGap * halfGap + re * re + im * im);
            turns.set(0, z, halfGap + spread, 0);
            turns.set(1, z, re, -im);
            values[z] += (float) (halfGap - spread);
        }
        return values;
    }

    /** Leaves what it took in {@link #coupling}. */
    private void takeOut(ComplexMatrix unit, ComplexMatrix vectors) {
        couple(unit, vectors);
        addCoupled(-1, unit, vectors);
    }

    /** Sets {@link #coupling} to unitᴴ vectors. */
    private void couple(ComplexMatrix unit, ComplexMatrix vectors) {
        Arrays.fill(coupling.data(), 0);
        for (int c = 0; c < coils; c++) {
            coupling.addEntrywise(kernels, 1, unit.rows(c, 1), true, vectors.rows(c, 1));
        }
    }

    private void addCoupled(float weight, ComplexMatrix unit, ComplexMatrix vectors) {
        for (int c = 0; c < coils; c++) {
            vectors.rows(c, 1).addEntrywise(kernels, weight, unit.rows(c, 1), false, coupling);
        }
    }

    /** Returns the norms that the vectors had. */
    private float[] normalise(ComplexMatrix vectors, ComplexMatrix target) {
        float[] norms = norms(vectors);
        float[] scales = new float[nz];
        for (int z = 0; z < nz; z++) {
            scales[z] = norms[z] > 0 ? 1 / norms[z] : 0;
        }
        for (int c = 0; c < coils; c++) {
            scale(vectors.data(), vectors.index(c, 0), scales, target.data(), target.index(c, 0));
            scale(
                    vectors.data(),
                    vectors.index(c, 0) + vectors.toImaginary(),
                    scales,
                    target.data(),
                    target.index(c, 0) + target.toImaginary());
        }
        return norms;
    }

    private static void scale(float[] source, int from, float[] scales, float[] target, int to) {
        for (int z = 0; z < scales.length; z++) {
            target[to + z] = scales[z] * source[from + z];
        }
    }

    private float[] norms(ComplexMatrix vectors) {
        double[] sums = new double[nz];
        for (int c = 0; c < coils; c++) {
            addSquares(vectors.data(), vectors.index(c, 0), vectors.toImaginary(), sums);
        }
        float[] norms = new float[nz];
        for (int z = 0; z < nz; z++) {
            // Below this a float has lost its digits, and its reciprocal overflows.
            norms[z] = sums[z] > 1e-60 ? (float) Math.sqrt(sums[z]) : 0;
        }
        return norms;
    }

    private static void addSquares(float[] values, int at, int toImaginary, double[] sums) {
        for (int z = 0; z < sums.length; z++) {
            double re = values[at + z];
            double im = values[at + toImaginary + z];
            sums[z] += re * re + im * im;
        }
    }
}
