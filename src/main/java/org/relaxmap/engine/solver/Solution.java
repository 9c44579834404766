package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Machine;
import org.relaxmap.numerics.ComplexArray;

/**
 * Where a method ended.
 *
 * @param magnitudes of each contrast, in the encoding's box
 * @param criterion the stopping rule, worded to follow "until"
 * @param converged whether that rule was met before the iteration limit
 */
public record Solution(List<float[]> magnitudes, boolean converged, String criterion) {
    /** Overwrites the images. */
    public static Solution of(Images images, Machine machine, boolean converged, String criterion) {
        int size = images.box().size();
        machine.parallel()
                .forEach(
                        images.count(),
                        c -> machine.kernels()
                                .magnitudes(images.get(c), 0, images.get(c).re(), 0, size));
        return new Solution(images.contrasts().stream().map(ComplexArray::re).toList(), converged, criterion);
    }
}
