package org.relaxmap.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

class MishapsTest {
    private static final int NY = 16;
    private static final int NZ = 10;
    private static final Scenario STILL = Scenario.of(new Shape(16, NY, NZ), 2)
            .withPlanes(4)
            .withSnr(1e6)
            .withProtocol(Protocol.of(List.of(5.0, 20.0), 40, List.of(20.0)));
    private static final KSpace IDEAL = kspace(new Simulation(STILL));

    private static Simulation with(Mishaps mishaps) {
        return new Simulation(STILL.withMishaps(mishaps));
    }

    private static KSpace kspace(Simulation simulation) {
        return simulation.scan().slabs().getFirst().kspace();
    }

    private static float[] line(KSpace kspace, int contrast, int index) {
        float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
        kspace.read(contrast, index / NZ, index % NZ, samples);
        return samples;
    }

    /** The factor that takes one line closest to the other. */
    private static Complex ratio(float[] line, float[] reference) {
        Complex product = Complex.ZERO;
        double energy = 0;
        for (int i = 0; i < line.length; i += 2) {
            var conjugate = new Complex(reference[i], -reference[i + 1]);
            product = product.add(new Complex(line[i], line[i + 1]).multiply(conjugate));
            energy += conjugate.abs() * conjugate.abs();
        }
        return product.divide(energy);
    }

    private static double change(KSpace kspace, int contrast, int index) {
        return ratio(line(kspace, contrast, index), line(IDEAL, contrast, index))
                .subtract(1)
                .abs();
    }

    @Test
    void aPoseTurnsAboutEachAxisInOrderAndThenShifts() {
        Geometry grid = Geometry.centredAt(
                new Shape(24, 21, 18), Vec3.ZERO, new Vec3(2, 0, 0), new Vec3(0, 2.5, 0), new Vec3(0, 0, 3));
        var spot = new Vector3D(6, -7, 5);
        double[] image = blob(grid, spot);

        new HeadMover(grid, Parallel.onAllCores())
                .move(image, new HeadPose(0, new Vec3(1.3, 2.1, -0.7), new Vec3(9, -12, 15)));

        Vector3D moved = RigidMove.of(1.3, 2.1, -0.7, Math.toRadians(9), Math.toRadians(-12), Math.toRadians(15))
                .apply(spot);
        assertThat(image).containsExactly(blob(grid, moved), within(2e-3));
    }

    private static double[] blob(Geometry grid, Vector3D centre) {
        Shape shape = grid.shape();
        double[] image = new double[2 * (int) shape.voxels()];
        for (int i = 0; i < image.length / 2; i++) {
            int row = i / shape.nx();
            int z = row / shape.ny();
            Vec3 at = grid.positionMm(i % shape.nx(), row % shape.ny(), z);
            image[2 * i] = Math.exp(-centre.distanceSq(new Vector3D(at.x(), at.y(), at.z())) / 32);
        }
        return image;
    }

    @Test
    void aNodChangesOnlyTheLinesTakenAfterIt() {
        Simulation nodding = with(Mishaps.NONE.withNod(8, 4).withOrder(LineOrder.RANDOM));
        KSpace kspace = kspace(nodding);
        HeadPose nod = nodding.poses().get(1).get(1);

        assertThat(nod.shiftMm().length()).isCloseTo(8, within(1e-9));
        assertThat(nod.turnDeg().length()).isCloseTo(4, within(1e-9));
        assertThat(IntStream.range(0, NY * NZ).filter(i -> change(kspace, 1, i) > 1e-4))
                .hasSize(NY * NZ * 4 / 10)
                .allMatch(i -> kspace.timeSeconds(1, i / NZ, i % NZ) > nod.fromSeconds());
    }

    @Test
    void aRestlessHeadStraysFromThePoseOfItsRun() {
        List<HeadPose> poses = with(Mishaps.NONE.withMotion(3, 0).withRestlessness(1, 0))
                .poses()
                .get(1);

        assertThat(poses.getFirst().shiftMm().length()).isCloseTo(3, within(1e-9));
        assertThat(poses.subList(1, poses.size()))
                .hasSize(5)
                .allSatisfy(pose -> assertThat(
                                pose.shiftMm().minus(poses.getFirst().shiftMm()).length())
                        .isCloseTo(1, within(1e-9)));
    }

    @Test
    void breathsTurnEachLineByItsEchoTimeAndTheGainScalesItsRun() {
        Simulation breathing = with(Mishaps.NONE.withBreathing(2).withDrift(1).withGainsDb(List.of(0.0, 20.0)));
        KSpace kspace = kspace(breathing);
        double largestHz = 0;
        for (int i = 0; i < NY * NZ; i++) {
            double hz = breathing.frequencyHz(1, kspace.timeSeconds(1, i / NZ, i % NZ) - 0.02);
            Complex ratio = ratio(line(kspace, 1, i), line(IDEAL, 1, i));
            assertThat(ratio.getArgument()).isCloseTo(2 * Math.PI * hz * 0.02, within(1e-3));
            assertThat(ratio.abs()).isCloseTo(10, within(0.01));
            largestHz = Math.max(largestHz, Math.abs(hz));
        }
        assertThat(largestHz).isBetween(1.3, 3.2);
    }

    @Test
    void sparksHitAsManyLinesAsAsked() {
        KSpace kspace = kspace(with(Mishaps.NONE.withSpikes(7)));
        assertThat(IntStream.range(0, NY * NZ).filter(i -> change(kspace, 0, i) > 1e-9))
                .hasSize(7);
    }

    @Test
    void halfTheFieldOfViewIsEverySecondLine() {
        KSpace folded = kspace(with(Mishaps.NONE.withPhaseFieldOfView(0.5)));
        double scale =
                ratio(line(folded, 0, 4 * NZ + 5), line(IDEAL, 0, 8 * NZ + 5)).abs();

        assertThat(folded.shape().ny()).isEqualTo(NY / 2);
        for (int ky = 0; ky < NY / 2; ky++) {
            assertThat(ratio(line(folded, 0, ky * NZ + 4), line(IDEAL, 0, 2 * ky * NZ + 4))
                            .subtract(scale)
                            .abs())
                    .isLessThan(1e-3);
        }
    }

    @Test
    void centreOutStartsAtTheCentreAndTakesALineEachRepetition() {
        KSpace kspace = kspace(with(Mishaps.NONE.withOrder(LineOrder.CENTRE_OUT)));
        List<Integer> inTime = IntStream.range(0, NY * NZ)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> kspace.timeSeconds(0, i / NZ, i % NZ)))
                .toList();

        assertThat(inTime).startsWith(NY / 2 * NZ + NZ / 2).endsWith(0);
        assertThat(kspace.timeSeconds(0, 0, 0)).isCloseTo((NY * NZ - 1) * 0.04 + 0.02, within(1e-9));
        assertThat(kspace.timeSeconds(1, NY / 2, NZ / 2)).isGreaterThan(kspace.timeSeconds(0, 0, 0));
        assertThat(IDEAL.timeSeconds(0, 0, 0)).isNaN();
    }

    @Test
    void impossibleMishapsAreRefused() {
        assertThatThrownBy(() -> Mishaps.NONE.withMotion(Double.NaN, 1)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> STILL.withMishaps(Mishaps.NONE.withGainsDb(List.of(1.0))))
                .hasMessage("Give one gain for each of the 2 flip angles, not 1.");
    }
}
