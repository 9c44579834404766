package org.relaxmap.engine.foldover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.coils.CoilCalibration.Coils;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.engine.method.Joint;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.transform.CoilPlane;

/**
 * Finds the signal of tissue that folds in, so that it can be taken out of the samples before any method sees them.
 *
 * <p>The planes that have a second set of sensitivities (Uecker et al., MRM 71:990, 2014) are solved on a wider grid,
 * where that set lies beyond the field of view. A few planes at a time need less memory than the method will.
 */
public record FoldOver(Compute compute, Protocol protocol) {
    /** An {@link Overlay}, in complex images of all contrasts. A fold along z gives whole rows a second set. */
    public static final double OVERLAY_SETS = 0.6;

    private static final int ITERATIONS = 16;

    /** Of a slab's voxels, the most that are solved at once. */
    private static final double SHARE_AT_ONCE = 1.0 / 3;

    /** The most complex images of all contrasts that it holds at once in a slab of so many planes, with what it found. */
    public static double imageSets(int planes) {
        return 1 + OVERLAY_SETS + shareAtOnce(planes) * (1 + new Joint(ITERATIONS).imageSets());
    }

    /** The most sets of sensitivities that it holds at once, besides the first. */
    public static double sensitivitySets(int planes) {
        return 1 + shareAtOnce(planes);
    }

    /** At least one plane, which may be twice as wide. */
    private static double shareAtOnce(int planes) {
        return Math.max(SHARE_AT_ONCE, 2.0 / planes);
    }

    /** Takes the second set from the coils. A slab that has none costs nothing. */
    public FoldedTissue tissueIn(KSpace kspace, Geometry grid, Readout readout, Coils coils) {
        List<CoilPlane> second = coils.takeSecondSet();
        int[] folded = IntStream.range(0, second.size())
                .filter(x -> second.get(x).points() > 0)
                .toArray();
        var tissue = new FoldedTissue(compute, grid, coils, second);
        int ny = grid.shape().ny();
        int margin = second.stream().mapToInt(CoilPlane::marginNeeded).max().orElseThrow();
        for (int[] part : parts(folded, (int) (SHARE_AT_ONCE * second.size() * ny / (ny + 2 * margin)))) {
            List<CoilPlane> wide = Arrays.stream(part)
                    .mapToObj(x -> coils.sensitivities().get(x).unfolded(second.get(x), margin))
                    .toList();
            var projector = new Projector(compute, ny, grid.shape().nz(), grid.voxelSizeMm(), wide);
            var mixing = Arrays.stream(part).mapToObj(coils.mixing()::get).toList();
            Images images = solve(
                    Encoding.read(
                            projector,
                            projector.coils(),
                            kspace,
                            readout.only(part),
                            mixing,
                            PosedLines.still(kspace),
                            Encoding.KnownSignal.NONE,
                            _ -> {}),
                    grid);
            for (int i = 0; i < part.length; i++) {
                tissue.keep(part[i], images, i);
            }
        }
        return tissue;
    }

    /** Of nearly equal lengths. */
    private static List<int[]> parts(int[] planes, int mostPlanes) {
        int count = Math.ceilDiv(planes.length, Math.max(1, mostPlanes));
        List<int[]> parts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            parts.add(Arrays.copyOfRange(planes, i * planes.length / count, (i + 1) * planes.length / count));
        }
        return parts;
    }

    /** A wrong flip angle changes the T1 that fits a voxel, but hardly the fitted signal, so no B1 map is needed. */
    private Images solve(Encoding encoding, Geometry grid) {
        float[] b1 = new float[encoding.box().size()];
        Arrays.fill(b1, 1);
        var solver = new Joint(ITERATIONS * encoding.gaps().patience());
        return solver.solve(new Problem(compute, encoding, protocol, b1, grid.voxelSizeMm()), (_, _, _, _, _, _) -> {})
                .images();
    }
}
