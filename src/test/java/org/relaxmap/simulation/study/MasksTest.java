package org.relaxmap.simulation.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

class MasksTest {
    private static final Simulation HEAD = new Simulation(Scenario.of(new Shape(96, 88, 48), 8)
            .withPlanes(6)
            .withProtocol(Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 23.0))));
    private static final Reconstruction FULL =
            Engine.reconstruct(HEAD.scan(), HEAD.b1(), Settings.of(Method.LSQ).withKeepImages(true), Observer.NONE);

    private static int[] voxels(Volume mask) {
        return IntStream.range(0, mask.values().length)
                .filter(i -> mask.values()[i] > 0)
                .toArray();
    }

    @Test
    void theTissueFoundInAHeadIsItsBrain() {
        int[] found = voxels(Masks.tissue(FULL));
        double shared =
                IntStream.of(found).filter(i -> HEAD.brain().values()[i] > 0).count();
        assertThat(shared / found.length).isGreaterThan(0.93);
        assertThat(shared / voxels(HEAD.brain()).length).isGreaterThan(0.93);
    }

    @Test
    void aGivenMaskIsPlacedByItsCoordinatesAndEndsWithItsGrid() {
        Geometry grid = HEAD.scan().geometry();
        // Its axes are swapped and one is reversed. Any label counts, and NaN does not.
        var own = new Geometry(
                new Shape(3, 1, 1),
                grid.positionMm(2, 30, 28),
                grid.stepZMm().times(-1),
                grid.stepXMm(),
                grid.stepYMm());
        assertThat(voxels(Masks.given(new Volume(own, new float[] {1, Float.NaN, 42}), FULL)))
                .containsExactly(grid.shape().index(2, 30, 26), grid.shape().index(2, 30, 28));
    }
}
