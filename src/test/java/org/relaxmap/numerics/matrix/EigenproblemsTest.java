package org.relaxmap.numerics.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.numerics.Samples.assertClose;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.numerics.Samples;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

class EigenproblemsTest {
    private final Kernels kernels = Kernels.best();
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"1,1", "2,5", "7,7", "40,3", "33,60", "5,0"})
    void aHermitianMatrixOfAnyRankIsDecomposed(int n, int rank) {
        ComplexMatrix factor = Samples.matrix(random, rank, n);
        ComplexMatrix matrix = ComplexMatrix.zeros(n, n).setAdjointProduct(kernels, factor, factor);
        HermitianEigen eigen = HermitianEigen.of(kernels, matrix);
        assertThat(Arrays.stream(eigen.values()).boxed().toList()).isSortedAccordingTo(Comparator.reverseOrder());
        assertClose(
                ComplexMatrix.zeros(n, n)
                        .setProduct(kernels, matrix, eigen.vectors())
                        .data(),
                eigen.scaledVectors(n, value -> value).data());
        ComplexMatrix identity = ComplexMatrix.zeros(n, n);
        IntStream.range(0, n).forEach(i -> identity.set(i, i, 1, 0));
        assertClose(
                ComplexMatrix.zeros(n, n)
                        .setAdjointProduct(kernels, eigen.vectors(), eigen.vectors())
                        .data(),
                identity.data());
    }

    @Test
    void powerStepsMultiplyEachMemberByItsOwnMatrix() {
        int n = 5;
        int members = 19;
        for (Kernels each : Samples.BOTH) {
            var power = new DominantVectors(each, n, members);
            ComplexMatrix[] expected = new ComplexMatrix[members];
            for (int m = 0; m < members; m++) {
                ComplexMatrix matrix = Samples.matrix(random, n, n);
                ComplexMatrix start = Samples.matrix(random, n, 1);
                for (int i = 0; i < n * n; i++) {
                    power.matrixRow(i / n).set(i % n, m, matrix.re(i / n, i % n), matrix.im(i / n, i % n));
                    power.vectors().set(i % n, m, start.re(i % n, 0), start.im(i % n, 0));
                }
                expected[m] = ComplexMatrix.zeros(n, 1)
                        .setProduct(each, matrix, ComplexMatrix.zeros(n, 1).setProduct(each, matrix, start));
            }
            power.iterate(2);
            for (int m = 0; m < members; m++) {
                ComplexMatrix actual = ComplexMatrix.zeros(n, 1);
                for (int i = 0; i < n; i++) {
                    actual.set(i, 0, power.vectors().re(i, m), power.vectors().im(i, m));
                }
                assertClose(actual.data(), expected[m].data());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 12})
    void blocksAreShrunkAlongTheirSingularVectors(int channels) {
        int[] sizes = {64, 5, 64, 30, 64};
        float[][] input = new float[channels][];
        Arrays.setAll(input, _ -> Samples.gaussian(random, 64 * sizes.length));
        float[][] expected = Arrays.stream(input).map(float[]::clone).toArray(float[][]::new);
        for (int block = 0; block < sizes.length; block++) {
            shrinkBySvd(expected, 64 * block, sizes[block]);
        }
        for (Kernels each : Samples.BOTH) {
            float[][] values = Arrays.stream(input).map(float[]::clone).toArray(float[][]::new);
            var filter = new BlockFilter(each, 1, channels, 64);
            for (int block = 0; block < sizes.length; block++) {
                int[] indices = IntStream.range(64 * block, 64 * block + 64).toArray();
                if (filter.add(indices, sizes[block]) || block == sizes.length - 1) {
                    filter.flush(new float[][][] {values}, 1, 2);
                }
            }
            for (int c = 0; c < channels; c++) {
                assertClose(values[c], expected[c], 0.01);
            }
        }
    }

    /** With a noise of 1 and a spread of 2. */
    private static void shrinkBySvd(float[][] values, int first, int size) {
        int channels = values.length;
        RealMatrix block = MatrixUtils.createRealMatrix(channels, size);
        for (int i = 0; i < channels * size; i++) {
            block.setEntry(i / size, i % size, values[i / size][first + i % size]);
        }
        var svd = new SingularValueDecomposition(block);
        RealMatrix components = svd.getUT().multiply(block);
        for (int i = 0; i < size; i++) {
            double own = size * Math.pow(block.getColumnVector(i).getNorm() / block.getFrobeniusNorm(), 2);
            double scale = (4 + channels * own) / (4 + channels);
            for (int k = 0; k < components.getRowDimension(); k++) {
                double energy = scale * Math.pow(svd.getSingularValues()[k], 2) / size;
                double prior = energy / 2 + Math.sqrt(energy * energy / 4 + 2 * energy);
                components.multiplyEntry(k, i, prior / (prior + 1));
            }
        }
        RealMatrix shrunk = svd.getU().multiply(components);
        for (int i = 0; i < channels * size; i++) {
            values[i / size][first + i % size] = (float) shrunk.getEntry(i / size, i % size);
        }
    }
}
