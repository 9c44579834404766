package org.relaxmap.simulation.study;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Where a study counts errors. The engine's own mask is too generous for that: it keeps bone, fluid and noise. */
final class Masks {
    private static final double MIN_SIGNAL = 0.4;
    private static final double MIN_SHARE_KEPT = 0.2;

    /** Half a thick scalp; and less for an object that would not survive that. */
    private static final List<Double> PEELS_MM = List.of(6.0, 3.0, 0.0);

    private static final double FLUID_T1_SECONDS = 2.5;

    private Masks() {}

    /** The nearest voxels of a mask on any grid, without those outside it or without a map in the full scan. */
    static Volume given(Volume mask, Reconstruction full) {
        Geometry grid = full.mask().geometry();
        Shape shape = grid.shape();
        Shape source = mask.geometry().shape();
        return volume(grid, where(shape, voxel -> {
            int row = voxel / shape.nx();
            int z = row / shape.ny();
            Vec3 at = mask.geometry().indicesOf(grid.positionMm(voxel % shape.nx(), row % shape.ny(), z));
            int i = (int) Math.round(at.x());
            int j = (int) Math.round(at.y());
            int k = (int) Math.round(at.z());
            boolean within = i >= 0 && i < source.nx() && j >= 0 && j < source.ny() && k >= 0 && k < source.nz();
            return within && mask.at(i, j, k) > 0 && full.mask().values()[voxel] > 0;
        }));
    }

    /**
     * The largest piece of bright tissue, without fluid. Peeling it first and growing it back after parts a brain from
     * its scalp. {@code full} must have kept its images.
     */
    static Volume tissue(Reconstruction full) {
        Geometry grid = full.mask().geometry();
        float[] signal = new float[full.mask().values().length];
        for (Volume image : full.images()) {
            for (int i = 0; i < signal.length; i++) {
                signal[i] += image.values()[i] * full.mask().values()[i];
            }
        }
        double threshold = MIN_SIGNAL * weightedMedian(signal);
        BitSet outside = where(grid.shape(), voxel -> signal[voxel] <= threshold);
        var kept = new BitSet();
        for (double peelMm : PEELS_MM) {
            BitSet core = grown(outside, grid, peelMm);
            core.flip(0, signal.length);
            kept = grown(largestPiece(core, grid.shape()), grid, peelMm);
            if (kept.cardinality() >= MIN_SHARE_KEPT * (signal.length - outside.cardinality())) {
                break;
            }
        }
        Volume t1 = full.maps().get(MapKind.T1);
        if (t1 != null) {
            kept.and(where(grid.shape(), voxel -> t1.values()[voxel] < FLUID_T1_SECONDS));
        }
        return volume(grid, kept);
    }

    /** Half of all the signal lies in voxels darker than this, however much background there is. */
    private static double weightedMedian(float[] signal) {
        float[] sorted = signal.clone();
        Arrays.sort(sorted);
        double remaining =
                IntStream.range(0, sorted.length).mapToDouble(i -> sorted[i]).sum() / 2;
        int index = 0;
        while (index < sorted.length - 1 && remaining > 0) {
            remaining -= sorted[index++];
        }
        return sorted[index];
    }

    private static BitSet grown(BitSet voxels, Geometry grid, double byMm) {
        Vec3 size = grid.voxelSizeMm();
        double[] stepsMm = {size.x(), size.y(), size.z()};
        var grown = (BitSet) voxels.clone();
        for (int axis = 0; axis < stepsMm.length; axis++) {
            for (long step = Math.round(byMm / stepsMm[axis]); step > 0; step--) {
                for (int voxel : grown.stream().toArray()) {
                    grown.set(neighbour(grid.shape(), voxel, axis, -1));
                    grown.set(neighbour(grid.shape(), voxel, axis, 1));
                }
            }
        }
        return grown;
    }

    private static BitSet largestPiece(BitSet voxels, Shape shape) {
        var unseen = (BitSet) voxels.clone();
        int[] largest = {};
        Queue<Integer> frontier = new ArrayDeque<>();
        for (int seed = unseen.nextSetBit(0); seed >= 0; seed = unseen.nextSetBit(seed)) {
            IntStream.Builder piece = IntStream.builder();
            unseen.clear(seed);
            frontier.add(seed);
            while (!frontier.isEmpty()) {
                int voxel = frontier.remove();
                piece.add(voxel);
                for (int side = 0; side < 6; side++) {
                    int next = neighbour(shape, voxel, side / 2, 2 * (side % 2) - 1);
                    if (unseen.get(next)) {
                        unseen.clear(next);
                        frontier.add(next);
                    }
                }
            }
            int[] members = piece.build().toArray();
            largest = members.length > largest.length ? members : largest;
        }
        var result = new BitSet();
        Arrays.stream(largest).forEach(result::set);
        return result;
    }

    /** At the edge of the grid, the voxel itself. */
    private static int neighbour(Shape shape, int voxel, int axis, int step) {
        int stride = axis == 0 ? 1 : axis == 1 ? shape.nx() : shape.nx() * shape.ny();
        int length = axis == 0 ? shape.nx() : axis == 1 ? shape.ny() : shape.nz();
        int position = voxel / stride % length + step;
        return position < 0 || position >= length ? voxel : voxel + step * stride;
    }

    private static BitSet where(Shape shape, IntPredicate wanted) {
        return IntStream.range(0, (int) shape.voxels()).filter(wanted).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    private static Volume volume(Geometry grid, BitSet voxels) {
        Volume mask = Volume.zeros(grid);
        voxels.stream().forEach(voxel -> mask.values()[voxel] = 1);
        return mask;
    }
}
