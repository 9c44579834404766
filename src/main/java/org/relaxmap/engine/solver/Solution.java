package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;

/**
 * Where a method ended.
 *
 * @param magnitudes of each contrast, in the encoding's box
 * @param criterion the stopping rule, worded to follow "until"
 * @param converged whether that rule was met before the iteration limit
 */
public record Solution(List<float[]> magnitudes, boolean converged, String criterion) {
    /** Overwrites the images. */
    public static Solution of(Images images, Parallel parallel, boolean converged, String criterion) {
        parallel.forEach(images.count(), c -> {
            ComplexArray image = images.get(c);
            for (int i = 0; i < image.re().length; i++) {
                image.re()[i] = image.magnitude(i);
            }
        });
        return new Solution(images.contrasts().stream().map(ComplexArray::re).toList(), converged, criterion);
    }
}
