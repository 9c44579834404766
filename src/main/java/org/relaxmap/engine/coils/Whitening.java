package org.relaxmap.engine.coils;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.matrix.HermitianEigen;

/**
 * The coil mixing that leaves independent noise of variance 1, whatever the receiver's scale.
 *
 * @param matrix multiplies a row of coil samples from the right
 * @param measured false when the noise was estimated from the edge of k-space, where some signal inflates it
 */
public record Whitening(ComplexMatrix matrix, boolean measured) {
    /** The least eigenvalue, as a share of the mean, so that a dead or repeated channel is not amplified. */
    private static final double FLOOR = 1e-3;

    private static final double ESTIMATED_FLOOR = 3e-2;
    private static final int ESTIMATE_SAMPLES = 8192;

    public static Whitening of(Kernels kernels, @Nullable NoiseCovariance noise, KSpace kspace) {
        if (noise != null && noise.totalVariance() > 0) {
            return new Whitening(inverseRoot(kernels, noise, FLOOR), true);
        }
        NoiseCovariance estimate = fromOuterKSpace(kspace);
        if (!(estimate.totalVariance() > 0)) {
            throw new BadInputException(
                    "The scan has no noise records, and its outer k-space is all zero. Export the raw data again,"
                            + " unfiltered and with its noise measurement.");
        }
        return new Whitening(inverseRoot(kernels, estimate, ESTIMATED_FLOOR), false);
    }

    /**
     * From virtual coils back to the scanner's, but for a rotation and a scale.
     *
     * @param basis has a row for each whitened coil, and an orthonormal column for each virtual one
     */
    ComplexMatrix undoing(ComplexMatrix basis) {
        int n = basis.rows();
        // The matrix's columns are at right angles, and each is as long as one over its noise's deviation.
        double[] variances = new double[n];
        Arrays.setAll(
                variances,
                k -> 1
                        / IntStream.range(0, n)
                                .mapToDouble(i -> Math.pow(Math.hypot(matrix.re(i, k), matrix.im(i, k)), 2))
                                .sum());
        double mean = Arrays.stream(variances).average().orElseThrow();
        var undoing = ComplexMatrix.zeros(basis.columns(), n);
        for (int k = 0; k < n; k++) {
            double deviation = Math.sqrt(variances[k] / mean);
            for (int j = 0; j < basis.columns(); j++) {
                undoing.set(j, k, deviation * basis.re(k, j), -deviation * basis.im(k, j));
            }
        }
        return undoing;
    }

    /** The mean variance of the whitened coils at the edge of k-space. */
    double outerVariance(KSpace kspace) {
        double[] covariance = fromOuterKSpace(kspace).values();
        int n = kspace.coils();
        double sum = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                for (int k = 0; k < n; k++) {
                    double re = matrix.re(i, k) * matrix.re(j, k) + matrix.im(i, k) * matrix.im(j, k);
                    double im = matrix.im(i, k) * matrix.re(j, k) - matrix.re(i, k) * matrix.im(j, k);
                    sum += re * covariance[2 * (i * n + j)] - im * covariance[2 * (i * n + j) + 1];
                }
            }
        }
        return sum / n;
    }

    private static ComplexMatrix inverseRoot(Kernels kernels, NoiseCovariance noise, double floor) {
        int n = noise.coils();
        double mean = noise.totalVariance() / n;
        // Few samples make the correlations unreliable, so they are shrunk towards none.
        double trust = noise.samples() / (noise.samples() + 2.0 * n);
        ComplexMatrix conjugate = ComplexMatrix.zeros(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double weight = (i == j ? 1 : trust) / mean;
                int at = 2 * (i * n + j);
                conjugate.set(i, j, weight * noise.values()[at], -weight * noise.values()[at + 1]);
            }
        }
        HermitianEigen eigen = HermitianEigen.of(kernels, conjugate);
        return eigen.scaledVectors(n, value -> 1 / Math.sqrt(mean * Math.max(value, floor)));
    }

    /** The ends of the outermost lines of the last contrast hold the least signal. */
    private static NoiseCovariance fromOuterKSpace(KSpace kspace) {
        Shape shape = kspace.shape();
        int contrast = kspace.samplings().size() - 1;
        int n = kspace.coils();
        int[] lines = Arrays.stream(kspace.samplings().get(contrast).lines())
                .boxed()
                .sorted(Comparator.comparingDouble(line -> -Math.hypot(
                        (double) (line / shape.nz()) / shape.ny() - 0.5,
                        (double) (line % shape.nz()) / shape.nz() - 0.5)))
                .mapToInt(Integer::intValue)
                .toArray();
        float[] line = new float[2 * n * shape.nx()];
        double[] sums = new double[2 * n * n];
        long count = 0;
        for (int l = 0; l < lines.length && count < ESTIMATE_SAMPLES && (l < lines.length / 3 || count == 0); l++) {
            kspace.read(contrast, lines[l] / shape.nz(), lines[l] % shape.nz(), line);
            int[] acquired = IntStream.range(0, shape.nx())
                    .filter(k -> IntStream.range(0, n).anyMatch(coil -> line[2 * (coil * shape.nx() + k)] != 0))
                    .boxed()
                    .sorted(Comparator.comparingInt(k -> -Math.abs(k - shape.nx() / 2)))
                    .mapToInt(Integer::intValue)
                    .toArray();
            for (int k = 0; k < Math.ceilDiv(acquired.length, 4); k++, count++) {
                addOuterProduct(line, 2 * acquired[k], 2 * shape.nx(), n, sums);
            }
        }
        double samples = (double) Math.max(count, 1);
        return new NoiseCovariance(
                n, Arrays.stream(sums).map(sum -> sum / samples).toArray(), count);
    }

    private static void addOuterProduct(float[] line, int at, int coilStride, int n, double[] sums) {
        for (int i = 0; i < n; i++) {
            double re = line[at + i * coilStride];
            double im = line[at + i * coilStride + 1];
            for (int j = 0; j < n; j++) {
                sums[2 * (i * n + j)] += re * line[at + j * coilStride] + im * line[at + j * coilStride + 1];
                sums[2 * (i * n + j) + 1] += im * line[at + j * coilStride] - re * line[at + j * coilStride + 1];
            }
        }
    }
}
