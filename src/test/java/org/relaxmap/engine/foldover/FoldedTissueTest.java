package org.relaxmap.engine.foldover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Shading;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;

class FoldedTissueTest {

    private static final int N = 8;
    private static final int MPM_CONTRASTS = 22;

    @Test
    void aFoldThatReachesEveryVoxelStaysWithinTheMemoryEstimate() {
        var compute = new Compute(Kernels.best(), new Parallel(1, () -> {}));
        int[] end = new int[N];
        Arrays.fill(end, N);
        List<CoilPlane> everywhere = List.of(new CoilPlane(new int[N], end, N, 2, compute.kernels()));
        var coils =
                new CoilCalibration.Coils(List.of(), everywhere, everywhere, new Shading(compute, List.of()), 2, 1, 1);
        var grid = Geometry.centredAt(
                new Shape(1, N, N), new Vec3(0, 0, 0), new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));
        var tissue = new FoldedTissue(compute, grid, coils, everywhere);

        tissue.keep(
                0,
                new Images(
                        new Shape(1, 2 * N, N), compute.allocate(MPM_CONTRASTS, () -> ComplexArray.zeros(2 * N * N))),
                0);

        Overlay.Plane kept = tissue.overlay().planes().getFirst();
        double values = kept.own().length
                + kept.voxels().length
                + kept.foreign().length
                + kept.energies().stream().mapToInt(energies -> energies.length).sum();
        assertThat(values / (2 * MPM_CONTRASTS * N * N)).isBetween(0.5, FoldOver.OVERLAY_SETS);
    }
}
