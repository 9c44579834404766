package org.relaxmap.numerics.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

class RigidWarpTest {
    private static final Shape BOX = new Shape(30, 29, 21);
    private static final RigidMove MOVE = RigidMove.of(2.3, -1.1, 3.4, 0.12, -0.09, 0.15);

    private static RigidWarp warp(Kernels kernels) {
        return new RigidWarp(kernels, Parallel.onAllCores(), BOX, 2, 2, 3);
    }

    private static ComplexArray blob(Vector3D centreMm) {
        ComplexArray image = ComplexArray.zeros(BOX.size());
        for (int i = 0; i < BOX.size(); i++) {
            int x = i / BOX.planeSize() - 15;
            int y = i / BOX.nz() % BOX.ny() - 14;
            int z = i % BOX.nz() - 10;
            image.re()[i] = (float) Math.exp(-new Vector3D(2 * x, 2 * y, 3 * z).distanceSq(centreMm) / 32);
            image.im()[i] = -image.re()[i] / 2;
        }
        return image;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.15})
    void takesABlobWhereTheMoveTakesItsCentre(double turn) {
        // The smaller turn takes three shears.
        RigidMove move = RigidMove.of(2.3, -1.1, 3.4, 0.12 * turn, -0.09 * turn, 0.15 * turn);
        var centre = new Vector3D(8, -6, 5);
        for (Kernels kernels : List.of(Kernels.scalar(), Kernels.best())) {
            ComplexArray image = blob(centre);
            warp(kernels).apply(move, image);
            assertThat(image.re()).containsExactly(blob(move.apply(centre)).re(), within(3e-3f));
            assertThat(image.im()).containsExactly(blob(move.apply(centre)).im(), within(3e-3f));
        }
    }

    @Test
    void treatsNoiseAsTheScalarTwinDoesAndUndoesItExactly() {
        var random = new SplittableRandom(1);
        ComplexArray noise = ComplexArray.zeros(BOX.size());
        for (int i = 0; i < BOX.size(); i++) {
            noise.part(i % 2)[i] = (float) random.nextGaussian();
        }
        ComplexArray vector = ComplexArray.zeros(BOX.size());
        ComplexArray scalar = ComplexArray.zeros(BOX.size());
        vector.copyFrom(noise);
        scalar.copyFrom(noise);
        warp(Kernels.best()).apply(MOVE, vector);
        warp(Kernels.scalar()).apply(MOVE, scalar);
        assertThat(vector.re()).containsExactly(scalar.re(), within(1e-4f));
        warp(Kernels.best()).undo(MOVE, vector);
        assertThat(vector.im()).containsExactly(noise.im(), within(1e-4f));
    }

    @Test
    void turnsAboutXThenYThenZ() {
        Vector3D moved = RigidMove.of(1, 0, 0, Math.PI / 2, 0, Math.PI / 2).apply(Vector3D.PLUS_K);
        assertThat(moved.toArray()).containsExactly(new double[] {2, 0, 0}, within(1e-12));
        assertThat(MOVE.parameters()).containsExactly(new double[] {2.3, -1.1, 3.4, 0.12, -0.09, 0.15}, within(1e-12));
        assertThat(MOVE.after(MOVE.inverse()).isNone()).isTrue();
    }
}
