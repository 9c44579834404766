package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;

class WeakCoilsTest {

    private static final int N = 8;
    private static final int STRONG = 8;
    private static final int COILS = 19;
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(2, () -> {}));
    private static final int[] LINES =
            IntStream.range(0, N * N).filter(line -> line % 3 != 0).toArray();

    /** Samples of pure noise, which the weak coils would explain by other images than the strong ones. */
    private static Encoding encoding(double weakShare, int strongCoils) {
        var random = new Random(1);
        List<CoilPlane> planes =
                IntStream.range(0, N).mapToObj(_ -> coils(random, weakShare)).toList();
        var projector = new Projector(COMPUTE, N, N, new Vec3(2, 2, 2), planes);
        RigidMove nod = RigidMove.of(0.6, -0.4, 0.3, 0.02, 0, 0);
        List<List<PosedLines>> posed = List.of(
                List.of(new PosedLines(LINES, RigidMove.NONE)),
                List.of(new PosedLines(LINES, nod)),
                List.of(new PosedLines(LINES, nod), new PosedLines(LINES, RigidMove.NONE)));
        Encoding.SampleSource noise = (_, _) -> IntStream.range(0, N)
                .mapToObj(_ -> {
                    ComplexMatrix samples = projector.newSamples(LINES.length);
                    for (int i = 0; i < LINES.length * COILS; i++) {
                        samples.set(i / COILS, i % COILS, random.nextGaussian(), random.nextGaussian());
                    }
                    return samples;
                })
                .toList();
        return new Encoding(projector, strongCoils, posed, noise, _ -> {});
    }

    private static CoilPlane coils(Random random, double weakShare) {
        int[] end = new int[N];
        Arrays.fill(end, N);
        var plane = new CoilPlane(new int[N], end, N, COILS, COMPUTE.kernels());
        ComplexMatrix values = ComplexMatrix.zeros(COILS, 1);
        for (int point = 0; point < N * N; point++) {
            for (int coil = 0; coil < COILS; coil++) {
                double size = Math.sqrt(coil < STRONG ? (1 - weakShare) / STRONG : weakShare / (COILS - STRONG));
                double angle = random.nextDouble(2 * Math.PI);
                values.set(coil, 0, size * Math.cos(angle), size * Math.sin(angle));
            }
            plane.set(point / N, point % N, values, 0, 1);
        }
        return plane;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.3, 0.9})
    void laggingLeadsToTheImagesAndTheResidualOfAllCoils(double weakShare) {
        Encoding exact = encoding(weakShare, COILS);
        Encoding lagging = encoding(weakShare, STRONG);
        Images expected = exact.newImages();
        Images images = lagging.newImages();
        double expectedResidual = 0;
        double residual = 0;

        for (int step = 0; step < 62; step++) {
            expectedResidual = exact.descend(expected, 1.5, expected);
            residual = lagging.descend(images, 1.5, images);
        }

        assertThat(residual).isCloseTo(expectedResidual, withinPercentage(0.01));
        for (int part = 0; part < 6; part++) {
            float[] wanted = expected.part(part);
            float[] found = images.part(part);
            assertThat(IntStream.range(0, found.length)
                            .mapToDouble(i -> Math.abs(found[i] - wanted[i]))
                            .max()
                            .orElseThrow())
                    .isLessThan(0.01);
        }
    }

    @Test
    void anIterationMayEndOnlyOnceTheWeakCoilsHaveMovedTheImages() {
        Encoding lagging = encoding(0.02, STRONG);
        Images images = lagging.newImages();
        lagging.descend(images, 1, images);
        assertThat(lagging.hasHeardAllCoils()).isFalse();

        IntStream.range(1, 9).forEach(_ -> lagging.descend(images, 1, images));

        assertThat(lagging.hasHeardAllCoils()).isTrue();
        assertThat(encoding(0.02, COILS).hasHeardAllCoils()).isTrue();
    }
}
