package org.relaxmap.engine.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.numerics.ComplexArray;

/**
 * Where a method ended.
 *
 * @param images its last estimate, which gives the phase and the residual
 * @param betterMagnitudes where the method has better ones than those of the images, such as a mean over iterations
 * @param criterion the stopping rule, worded to follow "until"
 * @param converged whether that rule was met before the iteration limit
 */
public record Solution(Images images, @Nullable Packed betterMagnitudes, boolean converged, String criterion) {
    public static Solution of(Images images, boolean converged, String criterion) {
        return new Solution(images, null, converged, criterion);
    }

    /** The images, overwritten to have the better magnitudes. */
    public Images takeImages(Compute compute) {
        if (betterMagnitudes != null) {
            float[] wanted = new float[images.box().size()];
            float[] current = new float[wanted.length];
            for (int c = 0; c < images.count(); c++) {
                betterMagnitudes.copyTo(c, wanted);
                compute.kernels().magnitudes(images.get(c), 0, current, 0, current.length);
                compute.kernels().rescale(images.get(c).re(), 0, wanted, current, current.length);
                compute.kernels().rescale(images.get(c).im(), 0, wanted, current, current.length);
            }
        }
        return images;
    }

    /** Those of each contrast, in the encoding's box. It overwrites the images, to need no memory. */
    public List<float[]> takeMagnitudes(Compute compute) {
        compute.parallel().forEach(images.count(), c -> {
            float[] target = images.get(c).re();
            if (betterMagnitudes != null) {
                betterMagnitudes.copyTo(c, target);
            } else {
                compute.kernels().magnitudes(images.get(c), 0, target, 0, target.length);
            }
        });
        return images.contrasts().stream().map(ComplexArray::re).toList();
    }
}
