package org.relaxmap.engine.coils;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

class SlabSensitivitiesTest {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(2, () -> {}));
    private static final int COILS = 6;
    private static final int PLANES = 200;

    /** Unitary, and unlike that of any other plane. */
    private static ComplexMatrix basis(int x) {
        ComplexMatrix basis = ComplexMatrix.zeros(COILS, COILS);
        for (int i = 0; i < COILS; i++) {
            for (int j = 0; j < COILS; j++) {
                double angle = 2 * Math.PI * i * j / COILS + x * (0.7 * i * i + j);
                basis.set(i, j, Math.cos(angle) / Math.sqrt(COILS), Math.sin(angle) / Math.sqrt(COILS));
            }
        }
        return basis;
    }

    private static List<CoilPlane> find(Slab slab, CentreBlocks blocks) {
        List<ComplexMatrix> bases = IntStream.range(0, PLANES)
                .mapToObj(SlabSensitivitiesTest::basis)
                .toList();
        return new SlabSensitivities(COMPUTE, slab, blocks, bases, 1)
                .find(_ -> {}).stream().map(Espirit.Sets::first).toList();
    }

    /** The squared distance between the two at each point of the first's support. A missing one is zero. */
    private static double[] distances(CoilPlane a, CoilPlane b) {
        return IntStream.range(0, a.rows())
                .boxed()
                .flatMapToDouble(y -> IntStream.range(a.start(y), a.end(y))
                        .mapToDouble(z -> z < b.start(y) || z >= b.end(y)
                                ? 1
                                : IntStream.range(0, COILS)
                                        .mapToDouble(c -> Math.pow(a.re(y, z, c) - b.re(y, z, c), 2)
                                                + Math.pow(a.im(y, z, c) - b.im(y, z, c), 2))
                                        .sum()))
                .sorted()
                .toArray();
    }

    @Test
    void planesThatAreInterpolatedGetNearlyWhatSolvingThemWouldGive() {
        Scan scan = new Simulation(Scenario.of(new Shape(PLANES, 40, 32), COILS)
                        .withProtocol(Protocol.of(List.of(10.0), 30, List.of(5.0)))
                        .withSnr(100))
                .scan();
        Slab thin = scan.slabs().getFirst();
        Geometry grid = thin.encoded();
        var thick = new Slab(
                Geometry.centredAt(
                        grid.shape(), grid.centreMm(), grid.stepXMm().times(4), grid.stepYMm(), grid.stepZMm()),
                thin.kspace(),
                null);
        var readout = new Readout(COMPUTE, thin.kspace(), PLANES);
        ComplexMatrix whitener = ComplexMatrix.zeros(COILS, COILS)
                .add(
                        COMPUTE.kernels(),
                        1 / readout.gain(),
                        Whitening.of(COMPUTE.kernels(), scan.noise(), thin.kspace())
                                .matrix());
        var blocks = new CentreBlocks(COMPUTE.kernels(), thin, readout, whitener);

        List<CoilPlane> solved = find(thick, blocks);
        List<CoilPlane> interpolated = find(thin, blocks);
        // The middle planes hold the neck, which folds. They are solved in both.
        double[] errors = IntStream.range(0, PLANES)
                .mapToObj(x -> distances(solved.get(x), interpolated.get(x)))
                .filter(distances -> distances.length > 0)
                .mapToDouble(distances -> Math.sqrt(distances[distances.length / 2]))
                .filter(median -> median > 0)
                .sorted()
                .toArray();
        assertThat(errors).hasSizeGreaterThan(25);
        assertThat(errors[errors.length / 2]).isLessThan(0.025);
    }
}
