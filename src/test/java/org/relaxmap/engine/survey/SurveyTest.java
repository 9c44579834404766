package org.relaxmap.engine.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class SurveyTest {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(2, () -> {}));

    private static Scan scan(LineOrder order) {
        return new Simulation(TinyScan.SCENARIO.withMishaps(Mishaps.NONE.withOrder(order))).scan();
    }

    private static ScanClock clock(Scan scan) {
        return new ScanClock(scan.protocol(), scan.slabs().getFirst().kspace());
    }

    @Test
    void theClockPutsRunsAndLinesInTheOrderOfTime() {
        ScanClock clock = clock(scan(LineOrder.CENTRE_OUT));
        ScanClock.TimedRun second = clock.runs().get(1);

        assertThat(clock.runOf(7)).isEqualTo(second);
        assertThat(second.startSeconds()).isGreaterThan(clock.earliest().endSeconds());
        assertThat(clock.seconds(4)).isSorted();
        assertThat(clock.centreSeconds(second)).isEqualTo(second.startSeconds());
        assertThat(clock.linesBefore(4, clock.seconds(4)[10])).isEqualTo(10);
        assertThat(clock.sweeps(second)).isFalse();
        assertThat(clock(TinyScan.SIMULATION.scan()).timed()).isFalse();
    }

    @Test
    void aPathPartsTheLinesAtItsMove() {
        ScanClock clock = clock(scan(LineOrder.LINEAR));
        RigidMove nod = RigidMove.of(0, 2, 0, 0.03, 0, 0);
        var path = new HeadPath(
                List.of(new HeadPath.Segment(0, RigidMove.NONE), new HeadPath.Segment(clock.seconds(0)[100], nod)));

        List<PosedLines> parts = path.posedLines(clock, 0);
        assertThat(parts).extracting(PosedLines::pose).containsExactly(RigidMove.NONE, nod);
        assertThat(parts.getFirst().lines()).containsExactly(Arrays.copyOf(clock.lines(0), 100));
        assertThat(parts.getLast().lines()).hasSize(clock.lines(0).length - 100);
    }

    @Test
    void aLineThatIsTurnedShowsItsAngleAgainstTheImages() {
        Scan scan = scan(LineOrder.CENTRE_OUT);
        Slab slab = scan.slabs().getFirst();
        var survey = new Survey(
                COMPUTE,
                scan,
                slab,
                Whitening.of(COMPUTE.kernels(), scan.noise(), slab.kspace()),
                clock(scan),
                _ -> {});
        ComplexArray image = survey.leastSquares(0, HeadPath.STILL);
        double[] angles = new double[survey.clock().lines(0).length];
        angles[3] = 0.4;
        survey.turn(0, angles);

        LineFit fit = survey.compare(0, image, HeadPath.STILL);
        for (int line = 0; line < 8; line++) {
            assertThat(Math.atan2(fit.quadrature()[line], fit.inPhase()[line])).isCloseTo(angles[line], within(0.03));
        }
    }

    /** A head of blobs, after a move. The power changes its contrast. */
    private static ComplexArray head(Shape box, Vec3 voxelMm, RigidMove move, double power) {
        var image = ComplexArray.zeros(box.size());
        RigidMove back = move.inverse();
        for (int i = 0; i < box.size(); i++) {
            Vector3D at = back.apply(
                    HeadRegion.positionMm(box, voxelMm, i / box.planeSize(), i / box.nz() % box.ny(), i % box.nz()));
            double texture = 2
                    + Math.sin(at.getX() / 7) * Math.sin(at.getY() / 6 + 1)
                    + 0.6 * Math.sin(at.getZ() / 8 + at.getX() / 15);
            image.re()[i] = (float) (100 * Math.pow(texture, power) / (1 + Math.exp((at.getNorm() - 58) / 3)));
        }
        return image;
    }

    @Test
    void registrationFindsNoMoveBetweenImagesThatShareOnlyTheirLevel() {
        var box = new Shape(64, 64, 1);
        var random = new Random(1);
        List<ComplexArray> images = COMPUTE.allocate(2, () -> ComplexArray.zeros(box.size()));
        for (ComplexArray image : images) {
            IntStream.range(0, box.size()).forEach(i -> image.re()[i] = (float) (100 + random.nextGaussian()));
        }

        var match = new Registration(COMPUTE, box, new Vec3(2, 2, 2))
                .match(images.subList(0, 1), images.subList(1, 2), RigidMove.NONE, 2);

        assertThat(match.pose().isNone()).isTrue();
        assertThat(match.errorMm()).isInfinite();
    }

    @Test
    void registrationFindsAMoveThroughAChangeOfContrast() {
        var box = new Shape(36, 36, 36);
        var voxelMm = new Vec3(4, 4, 4);
        RigidMove move = RigidMove.of(3, -2, 1.5, 0.04, -0.03, 0.05);
        ComplexArray fixed = head(box, voxelMm, RigidMove.NONE, 1);

        Registration.Match match = new Registration(COMPUTE, box, voxelMm)
                .match(List.of(fixed), List.of(head(box, voxelMm, move, 1.2)), RigidMove.NONE, 2);
        assertThat(new HeadRegion(box, voxelMm, fixed).distanceMm(match.pose(), move))
                .isLessThan(0.3);
    }

    @Test
    void registrationOwnsUpToImagesWithoutDetail() {
        var box = new Shape(12, 12, 12);
        var flat = ComplexArray.zeros(box.size());
        Arrays.fill(flat.re(), 1);

        Registration.Match match = new Registration(COMPUTE, box, new Vec3(4, 4, 4))
                .match(List.of(flat), List.of(flat), RigidMove.NONE, 2);
        assertThat(match.errorMm()).isInfinite();
        assertThat(match.pose().isNone()).isTrue();
    }
}
