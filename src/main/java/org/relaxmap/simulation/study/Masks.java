package org.relaxmap.simulation.study;

import java.util.BitSet;
import java.util.List;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Brightness;
import org.relaxmap.numerics.Regions;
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
        return Volume.of(grid, voxel -> {
            int row = voxel / shape.nx();
            int z = row / shape.ny();
            Vec3 at = mask.geometry().indicesOf(grid.positionMm(voxel % shape.nx(), row % shape.ny(), z));
            int i = (int) Math.round(at.x());
            int j = (int) Math.round(at.y());
            int k = (int) Math.round(at.z());
            boolean within = i >= 0 && i < source.nx() && j >= 0 && j < source.ny() && k >= 0 && k < source.nz();
            return within && mask.at(i, j, k) > 0 && full.mask().values()[voxel] > 0 ? 1 : 0;
        });
    }

    /**
     * The largest piece of bright tissue, without fluid. Peeling it first and growing it back after parts a brain from
     * its scalp. {@code full} must have kept its images.
     */
    static Volume tissue(Reconstruction full) {
        Geometry grid = full.mask().geometry();
        double[] signal = new double[full.mask().values().length];
        for (Volume image : full.images()) {
            for (int i = 0; i < signal.length; i++) {
                signal[i] += image.values()[i] * full.mask().values()[i];
            }
        }
        double threshold = MIN_SIGNAL * Brightness.typical(signal, 0.5);
        BitSet outside = Regions.where(signal.length, voxel -> signal[voxel] <= threshold);
        var kept = new BitSet();
        for (double peelMm : PEELS_MM) {
            BitSet core = grown(outside, grid, peelMm);
            core.flip(0, signal.length);
            kept = grown(Regions.largestPiece(reversed(grid), core::get), grid, peelMm);
            if (kept.cardinality() >= MIN_SHARE_KEPT * (signal.length - outside.cardinality())) {
                break;
            }
        }
        Volume t1 = full.maps().get(MapKind.T1);
        if (t1 != null) {
            kept.and(Regions.where(signal.length, voxel -> t1.values()[voxel] < FLUID_T1_SECONDS));
        }
        BitSet tissue = kept;
        return Volume.of(grid, voxel -> tissue.get(voxel) ? 1 : 0);
    }

    private static BitSet grown(BitSet voxels, Geometry grid, double byMm) {
        Vec3 size = grid.voxelSizeMm();
        double[] stepsMm = {size.z(), size.y(), size.x()};
        Shape shape = reversed(grid);
        var grown = (BitSet) voxels.clone();
        for (int axis = 0; axis < stepsMm.length; axis++) {
            for (long step = Math.round(byMm / stepsMm[axis]); step > 0; step--) {
                for (int voxel : grown.stream().toArray()) {
                    for (int side = 2 * axis; side < 2 * axis + 2; side++) {
                        int next = Regions.neighbour(shape, voxel, side);
                        grown.set(next < 0 ? voxel : next);
                    }
                }
            }
        }
        return grown;
    }

    /** A volume's array, as one whose last axis runs fastest. */
    private static Shape reversed(Geometry grid) {
        return new Shape(grid.shape().nz(), grid.shape().ny(), grid.shape().nx());
    }
}
