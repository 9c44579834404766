package org.relaxmap.numerics.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.numerics.Samples.assertClose;
import static org.relaxmap.numerics.Samples.dot;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jtransforms.fft.DoubleFFT_2D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Samples;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

class PlaneEncoderTest {
    /** A plane with a ragged support, random coils and a random third of its lines. */
    record Case(int ny, int nz, int coils) {
        CoilPlane sensitivities(Kernels kernels) {
            var random = new Random(2);
            int[] start = IntStream.range(0, ny).map(_ -> random.nextInt(nz)).toArray();
            int[] end = IntStream.range(0, ny)
                    .map(y -> y % 5 == 4 ? start[y] : start[y] + 1 + random.nextInt(nz - start[y]))
                    .toArray();
            var plane = new CoilPlane(start, end, nz, coils, kernels);
            for (int y = 0; y < ny; y++) {
                for (int z = start[y]; z < end[y]; z++) {
                    plane.set(y, z, fill(ComplexMatrix.zeros(1, coils), random).transposed(), 0, 0.15f);
                }
            }
            return plane;
        }

        private ComplexMatrix fill(ComplexMatrix matrix, Random random) {
            for (int i = 0; i < matrix.rows() * coils; i++) {
                matrix.set(i / coils, i % coils, random.nextGaussian(), random.nextGaussian());
            }
            return matrix;
        }

        LineTable lines(Kernels kernels) {
            var random = new Random(3);
            return new LineTable(
                    kernels,
                    ny,
                    nz,
                    IntStream.range(0, ny * nz)
                            .filter(i -> i == 0 || random.nextInt(3) == 0)
                            .toArray());
        }

        ComplexMatrix samples(Kernels kernels) {
            return fill(ComplexMatrix.zeros(lines(kernels).count(), CoilPlane.width(coils, kernels)), new Random(4));
        }

        ComplexArray image() {
            return Samples.complex(new Random(5), ny * nz + 3);
        }

        ComplexMatrix forward(Kernels kernels) {
            ComplexMatrix samples = samples(kernels);
            PlaneEncoder.of(kernels, ny, nz).forward(sensitivities(kernels), lines(kernels), image(), 3, samples);
            return samples;
        }

        ComplexArray adjoint(Kernels kernels, ComplexMatrix samples) {
            ComplexArray image = ComplexArray.zeros(ny * nz + 3);
            PlaneEncoder.of(kernels, ny, nz).addAdjoint(sensitivities(kernels), lines(kernels), samples, image, 3);
            return image;
        }

        ComplexArray normal(Kernels kernels) {
            ComplexArray result = ComplexArray.zeros(ny * nz + 3);
            PlaneEncoder.of(kernels, ny, nz).addNormal(sensitivities(kernels), lines(kernels), image(), 3, result, 3);
            return result;
        }
    }

    static Stream<Case> cases() {
        return Stream.of(
                new Case(1, 1, 1),
                new Case(16, 8, 4),
                new Case(58, 12, 16),
                new Case(35, 15, 19),
                new Case(23, 7, 3),
                new Case(54, 1, 2),
                new Case(56, 40, 5),
                new Case(50, 77, 2),
                new Case(64, 48, 1),
                new Case(1, 25, 2),
                new Case(6, 50, 33),
                new Case(36, 36, 9),
                new Case(240, 176, 8),
                new Case(10, 2, 8));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theAdjointIsTheAdjoint(Case plane) {
        for (Kernels kernels : Samples.BOTH) {
            float[] samples = plane.samples(kernels).data();
            float[] forward = plane.forward(kernels).data();
            ComplexArray back = plane.adjoint(kernels, plane.samples(kernels));
            assertThat(dot(back.re(), plane.image().re())
                            + dot(back.im(), plane.image().im()))
                    .isCloseTo(
                            dot(forward, samples),
                            within(1e-6 * Math.sqrt(dot(forward, forward) * dot(samples, samples))));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theFusedNormalOperatorIsTheScalarAdjointAfterForward(Case plane) {
        ComplexArray expected = plane.adjoint(Kernels.scalar(), plane.forward(Kernels.scalar()));
        for (Kernels kernels : Samples.BOTH) {
            assertClose(plane.normal(kernels).re(), expected.re());
            assertClose(plane.normal(kernels).im(), expected.im());
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void rowsBeyondTheFieldOfViewFoldIn(Case plane) {
        for (Kernels kernels : Samples.BOTH) {
            CoilPlane coils = plane.sensitivities(kernels);
            int margin = coils.marginNeeded();
            CoilPlane wide = coils.unfolded(coils, margin);
            ComplexArray image = Samples.complex(new Random(7), wide.rows() * plane.nz);
            ComplexArray folded = ComplexArray.zeros(plane.ny * plane.nz);
            int[][] rows = IntStream.range(0, plane.ny)
                    .filter(coils::sees)
                    .mapToObj(y -> new int[] {y, margin + y, CoilPlane.rowBeyond(y, plane.ny, margin)})
                    .toArray(int[][]::new);
            for (int[] row : rows) {
                for (int i = 0; i < 2 * plane.nz; i++) {
                    float[] part = image.part(i % 2);
                    folded.part(i % 2)[row[0] * plane.nz + i / 2] =
                            part[row[1] * plane.nz + i / 2] + part[row[2] * plane.nz + i / 2];
                }
            }
            PlaneEncoder encoder = PlaneEncoder.of(kernels, plane.ny, plane.nz);
            ComplexArray narrowResult = ComplexArray.zeros(folded.re().length);
            encoder.addNormal(coils, plane.lines(kernels), folded, 0, narrowResult, 0);
            float[] expected = new float[image.re().length];
            for (int[] row : rows) {
                System.arraycopy(narrowResult.re(), row[0] * plane.nz, expected, row[1] * plane.nz, plane.nz);
                System.arraycopy(narrowResult.re(), row[0] * plane.nz, expected, row[2] * plane.nz, plane.nz);
            }
            ComplexArray result = ComplexArray.zeros(expected.length);
            encoder.addNormal(wide, plane.lines(kernels), image, 0, result, 0);
            assertClose(result.re(), expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"232,96", "64,2", "45,49", "31,13", "110,30", "18,144", "30,60"})
    void withOneUniformCoilItIsTheCentredTransformOfJTransforms(int ny, int nz) {
        ComplexArray image = Samples.complex(new Random(6), ny * nz);
        int[] uncentred = IntStream.range(0, ny * nz)
                .map(i -> Math.floorMod(i / nz - ny / 2, ny) * nz + Math.floorMod(i % nz - nz / 2, nz))
                .toArray();
        double[] spectrum = new double[2 * ny * nz];
        for (int i = 0; i < ny * nz; i++) {
            spectrum[2 * uncentred[i]] = image.re()[i] / Math.sqrt(ny * nz);
            spectrum[2 * uncentred[i] + 1] = image.im()[i] / Math.sqrt(ny * nz);
        }
        new DoubleFFT_2D(ny, nz).complexForward(spectrum);
        int[] end = new int[ny];
        Arrays.fill(end, nz);
        for (Kernels kernels : Samples.BOTH) {
            var coil = new CoilPlane(new int[ny], end, nz, 1, kernels);
            ComplexMatrix expected = ComplexMatrix.zeros(ny * nz, coil.width());
            for (int i = 0; i < ny * nz; i++) {
                coil.set(i / nz, i % nz, ComplexMatrix.over(new float[] {0, 1}, 1, 1), 0, 1);
                expected.set(i, 0, -spectrum[2 * uncentred[i] + 1], spectrum[2 * uncentred[i]]);
            }
            ComplexMatrix samples = ComplexMatrix.zeros(ny * nz, coil.width());
            var all = new LineTable(kernels, ny, nz, IntStream.range(0, ny * nz).toArray());
            PlaneEncoder.of(kernels, ny, nz).forward(coil, all, image, 0, samples);
            assertClose(samples.data(), expected.data());
        }
    }
}
