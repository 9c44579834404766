package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.PoseFrame;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;

class EncodingTest {
    private static final int NX = 10;
    private static final int NY = 14;
    private static final int NZ = 18;
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(2, () -> {}));

    private final Random random = new Random(1);

    /** The first plane is empty. */
    private CoilPlane coils(int x) {
        int[] start = IntStream.range(0, NY).map(y -> x == 0 ? 0 : y % 3).toArray();
        int[] end = IntStream.range(0, NY).map(y -> x == 0 ? 0 : NZ - y % 4).toArray();
        var plane = new CoilPlane(start, end, NZ, 3, COMPUTE.kernels());
        for (int y = 0; y < NY; y++) {
            for (int z = start[y]; z < end[y]; z++) {
                ComplexMatrix values = ComplexMatrix.zeros(3, 1);
                IntStream.range(0, 3).forEach(c -> values.set(c, 0, random.nextDouble(), random.nextDouble()));
                plane.set(y, z, values, 0, 0.4f);
            }
        }
        return plane;
    }

    private static PosedLines segment(int remainder, RigidMove pose) {
        return new PosedLines(
                IntStream.range(0, NY * NZ)
                        .filter(line -> line % 5 == remainder)
                        .toArray(),
                pose);
    }

    @Test
    void theImageThatMadeTheSamplesExplainsThemInEveryPose() {
        var projector = new Projector(
                COMPUTE,
                NY,
                NZ,
                new Vec3(2, 2, 3),
                IntStream.range(0, NX).mapToObj(this::coils).toList());
        RigidMove nod = RigidMove.of(1.3, -2.1, 0.7, 0.05, -0.08, 0.03);
        List<List<PosedLines>> posedLines = List.of(
                List.of(segment(0, RigidMove.NONE)),
                List.of(segment(1, nod)),
                List.of(segment(2, RigidMove.NONE), segment(3, nod)),
                List.of(segment(2, nod.inverse()), segment(4, RigidMove.NONE)));
        Images truth = new Images(projector.box(), COMPUTE.allocate(4, () -> ComplexArray.zeros(NX * NY * NZ)));
        for (int part = 0; part < 8; part++) {
            float[] values = truth.part(part);
            IntStream.range(0, values.length).forEach(i -> values[i] = (float) random.nextGaussian());
            projector.support().clearOutside(values);
        }
        var frame = new PoseFrame(projector);
        Encoding.SampleSource source = (contrast, number) -> {
            PosedLines segment = posedLines.get(contrast).get(number);
            var seen = frame.seenAt(segment.pose(), truth.get(contrast));
            List<ComplexMatrix> planes = new ArrayList<>();
            for (int x = 0; x < NX; x++) {
                planes.add(projector.newSamples(segment.lines().length));
                projector.forward(0, x, projector.table(segment.lines()), seen, planes.get(x));
            }
            return planes;
        };
        var encoding = new Encoding(projector, posedLines, source, _ -> {});

        Images gradient = encoding.newImages();
        assertThat(encoding.descend(gradient, 1, gradient)).isCloseTo(encoding.dataEnergy(), withinPercentage(0.01));
        gradient = encoding.newImages();
        assertThat(encoding.descend(gradient, 1, truth)).isLessThan(1e-5 * encoding.dataEnergy());
        for (int part = 0; part < 8; part++) {
            float[] values = gradient.part(part);
            assertThat(IntStream.range(0, values.length)).allMatch(i -> Math.abs(values[i]) < 1e-4);
        }
    }
}
