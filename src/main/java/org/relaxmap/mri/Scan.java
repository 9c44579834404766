package org.relaxmap.mri;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a reconstruction needs to know of an acquisition.
 *
 * @param geometry the grid of the maps. Its axes are parallel to those of the slabs, and each slab's centre voxel lies
 *     on its own. It may be smaller than the encoded field of view (oversampling) and finer (interpolation).
 * @param slabs one 3-D slab, or one 2-D slice for each z of {@code geometry}, in that order
 * @param noise absent when the scan has no noise records
 */
public record Scan(
        Protocol protocol,
        Geometry geometry,
        List<Slab> slabs,
        @Nullable NoiseCovariance noise) implements Acquisition {
    public Scan {
        slabs = List.copyOf(slabs);
    }

    /** All slabs have its shape and its coils. */
    public KSpace firstKSpace() {
        return slabs.getFirst().kspace();
    }

    /** The one slab, or the slice that is likeliest to hold tissue. */
    public Slab middleSlab() {
        return slabs.get(slabs.size() / 2);
    }

    public Scan withSlabs(UnaryOperator<Slab> change) {
        return new Scan(protocol, geometry, slabs.stream().map(change).toList(), noise);
    }

    public Scan withNoise(@Nullable NoiseCovariance other) {
        return new Scan(protocol, geometry, slabs, other);
    }

    @Override
    public boolean isSlab() {
        return firstKSpace().shape().nz() > 1;
    }
}
