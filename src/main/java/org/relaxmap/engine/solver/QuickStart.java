package org.relaxmap.engine.solver;

import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;

/**
 * Images near those of least squares, from which a prior can learn. Each step removes the error at one eigenvalue of AᴴA,
 * and none grows at any other from 0 to 1. So a few come about as far as conjugate gradients, without their three further
 * sets of images.
 */
public final class QuickStart {
    /** Aᴴy has dealt with 1. A lower one would add more noise than detail. */
    private static final double[] EIGENVALUES = {0.8, 0.4, 0.13};

    public static final int STEPS = EIGENVALUES.length;

    private QuickStart() {}

    public static Images of(Encoding encoding) {
        Images images = encoding.newImages();
        encoding.copyBackProjectionTo(images);
        for (double eigenvalue : EIGENVALUES) {
            encoding.descend(images, 1 / eigenvalue, images);
        }
        return images;
    }
}
