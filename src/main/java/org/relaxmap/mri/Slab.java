package org.relaxmap.mri;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is reconstructed as one problem: a 3-D slab, or one slice of a 2-D scan.
 *
 * @param encoded the grid of the inverse transform of {@code kspace}, of the same shape
 * @param reference calibration lines acquired apart from the images, on the same grid, with one contrast or more
 */
public record Slab(
        Geometry encoded, KSpace kspace, @Nullable KSpace reference) {
    public Slab withKSpace(KSpace other) {
        return new Slab(encoded, other, reference);
    }

    public Slab withReference(UnaryOperator<KSpace> change) {
        return new Slab(encoded, kspace, reference == null ? null : change.apply(reference));
    }
}
