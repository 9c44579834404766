package org.relaxmap.engine.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.engine.method.Joint;
import org.relaxmap.engine.method.L1;
import org.relaxmap.engine.method.amp.AmpPe;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;

/** The methods and their parts, on a problem of blocks whose images are known. */
class SolversTest {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(2, () -> {}));
    private static final int N = 16;
    private static final int COILS = 4;
    private static final Vec3 VOXEL_MM = new Vec3(2, 2, 2);
    private static final Protocol PROTOCOL = Protocol.of(List.of(10.0), 30, List.of(5.0, 10.0, 15.0));
    private static final Projector PROJECTOR = new Projector(COMPUTE, N, N, VOXEL_MM, Collections.nCopies(N, coils()));

    /** Each coil has a ramp of phase of its own, so their squares sum to 1. */
    private static CoilPlane coils() {
        var plane = new CoilPlane(new int[N], IntStream.range(0, N).map(_ -> N).toArray(), N, COILS, COMPUTE.kernels());
        ComplexMatrix values = ComplexMatrix.zeros(COILS, 1);
        for (int i = 0; i < N * N; i++) {
            int y = i / N;
            int z = i % N;
            for (int coil = 0; coil < COILS; coil++) {
                double angle = 2 * Math.PI * ((coil & 1) * y + (coil >> 1) * z) / N;
                values.set(coil, 0, Math.cos(angle), Math.sin(angle));
            }
            plane.set(y, z, values, 0, 0.5f);
        }
        return plane;
    }

    private static Images truth() {
        var images = new Images(PROJECTOR.box(), COMPUTE.allocate(3, () -> ComplexArray.zeros(N * N * N)));
        for (int c = 0; c < 3; c++) {
            for (int i = 0; i < N * N * N; i++) {
                images.get(c).re()[i] = (float) ((i / N % N < 6 ? 40 : 25) * Math.pow(i % N < 9 ? 0.9 : 0.7, c));
            }
        }
        return images;
    }

    /** A third of the lines is missing, and the noise has this variance. */
    private static Problem problem(double variance) {
        return problem(variance, line -> (line / N + line % N) % 3 != 0);
    }

    /** The centre's 3 × 3 lines, and this share of the others at random. */
    private static IntPredicate scattered(double rate) {
        var random = new Random(2);
        return line -> random.nextDouble() < rate || (Math.abs(line / N - N / 2) < 2 && Math.abs(line % N - N / 2) < 2);
    }

    private static Problem problem(double variance, IntPredicate sampled) {
        var random = new Random(1);
        int[] lines = IntStream.range(0, N * N).filter(sampled).toArray();
        Images truth = truth();
        Encoding.SampleSource source = (contrast, _) -> IntStream.range(0, N)
                .mapToObj(x -> {
                    ComplexMatrix samples = PROJECTOR.newSamples(lines.length);
                    PROJECTOR.forward(0, x, PROJECTOR.table(lines), truth.get(contrast), samples);
                    for (int i = 0; i < lines.length * COILS; i++) {
                        int row = i / COILS;
                        samples.set(
                                row,
                                i % COILS,
                                samples.re(row, i % COILS) + random.nextGaussian(0, Math.sqrt(variance / 2)),
                                samples.im(row, i % COILS) + random.nextGaussian(0, Math.sqrt(variance / 2)));
                    }
                    return samples;
                })
                .toList();
        var encoding = new Encoding(
                PROJECTOR, Collections.nCopies(3, List.of(new PosedLines(lines, RigidMove.NONE))), source, _ -> {});
        float[] b1 = new float[N * N * N];
        Arrays.fill(b1, 1);
        return new Problem(COMPUTE, encoding, PROTOCOL, b1, VOXEL_MM);
    }

    @Test
    void aMeanMayStopAtALargerChangeOnlyAfterEveryShiftAndWhereManyGapsFillQuickly() {
        List<String> sparse = criteria(scattered(0.2));
        assertThat(sparse.get(6)).endsWith(" 0.4 %");
        assertThat(sparse.get(7)).endsWith(" 0.52 %");
        assertThat(criteria(scattered(0.6)).getLast()).endsWith(" 0.4 %");
        assertThat(criteria(line -> Math.hypot(line / N - N / 2, line % N - N / 2) <= N / 4)
                        .getLast())
                .endsWith(" 0.4 %");
        assertThat(criteria(line -> line / N % 3 == 0).getLast()).endsWith(" 0.13 %");
    }

    /** After each of the first iterates. */
    private static List<String> criteria(IntPredicate sampled) {
        var mean = new RunningMean(problem(1, sampled), 2);
        Images images = truth();
        return IntStream.range(0, 10)
                .mapToObj(_ -> {
                    COMPUTE.parallel().forEach(N, (worker, x) -> mean.add(worker, x, images));
                    mean.endIterate(1e4);
                    return mean.solution(images).criterion();
                })
                .toList();
    }

    /** The root mean square over all voxels and contrasts. */
    private static double error(Images images) {
        Images truth = truth();
        return Math.sqrt(IntStream.range(0, 6)
                        .mapToDouble(part -> IntStream.range(0, N * N * N)
                                .mapToDouble(i -> Math.pow(images.part(part)[i] - truth.part(part)[i], 2))
                                .sum())
                        .sum()
                / (3 * N * N * N));
    }

    @Test
    void conjugateGradientsRecoverNoiselessImagesAndStayThere() {
        assertThat(error(ConjugateGradients.images(problem(0), 1))).isGreaterThan(0.1);
        assertThat(error(ConjugateGradients.images(problem(0), 40))).isLessThan(0.01);
    }

    @Test
    void theDenoiserTakesOutMostOfTheNoise() {
        Problem problem = problem(1);
        Images images = ConjugateGradients.images(problem, 10);
        double before = error(images);

        new Denoiser(problem).denoise(images, before * before, 1);
        assertThat(error(images)).isLessThan(0.7 * before);
    }

    /** Strong noise stands for an image with detail at every frequency. */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.2, 0.3})
    void theQuickStartExplainsMoreOfSparseDataThanAsManyPlainSteps(double rate) {
        Encoding encoding = problem(1e6, scattered(rate)).encoding();
        Images plain = encoding.newImages();
        IntStream.rangeClosed(0, QuickStart.STEPS).forEach(_ -> encoding.descend(plain, 1, plain));

        assertThat(encoding.descent(QuickStart.of(encoding), (_, _, _, _) -> {}))
                .isLessThan(encoding.descent(plain, (_, _, _, _) -> {}));
    }

    @Test
    void theQuickStartLeavesTheImagesOfAFullScanAsTheyAre() {
        assertThat(error(QuickStart.of(problem(0, _ -> true).encoding()))).isLessThan(0.05);
    }

    /** The centre's lines have an eigenvalue of 1 at any rate, where too long a step would swing ever further. */
    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.1, 0.2, 0.3, 1})
    void jointsStepsAreStableAtAnyRate(double rate) {
        Problem problem = problem(1, scattered(rate));
        List<Double> variances = new ArrayList<>();
        Solution solution = new Joint(null).solve(problem, (_, _, _, variance, _, _) -> variances.add(variance));

        assertThat(solution.converged()).isTrue();
        assertThat(variances.getLast()).isLessThan(1.2);
    }

    static Stream<Solver> solvers() {
        return Stream.of(new Joint(null), new AmpPe(false, null, null, null), new L1(null, 1, 1.0));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aPriorConvergesNearerToTheTruthThanLeastSquares(Solver solver) {
        Problem problem = problem(1);
        List<Double> variances = new ArrayList<>();
        Solution solution = solver.solve(problem, (_, _, _, variance, _, _) -> variances.add(variance));

        assertThat(solution.converged()).isTrue();
        assertThat(error(solution.images())).isLessThan(0.8 * error(ConjugateGradients.images(problem, 10)));
        assertThat(variances.getLast()).isCloseTo(1, within(0.35));
    }

    /** The first share gives an iteration's cost, which is the usual one. The others give their number. */
    @Test
    void partialFourierIsExpectedToTakeManyIterationsOfTheUsualCost() {
        for (Solver solver : List.of(new Joint(null), new AmpPe(false, null, null, null))) {
            List<Double> shares = new ArrayList<>();
            solver.solve(problem(1, line -> line / N >= N / 4), (_, _, _, _, _, done) -> shares.add(done));

            assertThat(1 / shares.get(0)).isCloseTo(10, within(1e-9));
            assertThat(2 / shares.get(1)).isCloseTo(45, within(1e-9));
            assertThat(shares.getLast()).isEqualTo(1);
        }
    }

    @Test
    void aToleranceIsWordedAsItIsTested() {
        Tolerance tolerance = Tolerance.of(0.001234);

        assertThat(tolerance.criterion("it changed")).isEqualTo("it changed by less than 0.12 %");
        assertThat(tolerance.isMetBy(0.00119)).isTrue();
        assertThat(tolerance.isMetBy(0.00121)).isFalse();
    }
}
