package org.relaxmap.engine.images;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/**
 * The noise of images whose runs have too few echoes for {@link ImageNoise}: their finest checkerboard pattern, which
 * anatomy has least of. What it does have makes this too large to denoise by, but it serves for error bars.
 */
public final class TextureNoise {
    private TextureNoise() {}

    /** The deviation of one magnitude, from the image that shows the least. */
    public static OptionalDouble sd(GivenImages images) {
        Shape box = images.box();
        int[] strides = IntStream.of(
                        box.nx() > 1 ? box.planeSize() : 0, box.ny() > 1 ? box.nz() : 0, box.nz() > 1 ? 1 : 0)
                .filter(stride -> stride > 0)
                .toArray();
        int reach = IntStream.of(strides).sum();
        int[] sample = images.sample();
        return images.magnitudes().stream()
                .mapToDouble(image -> {
                    double dimmest = images.dimmest(image);
                    IntStream tissue =
                            Arrays.stream(sample).filter(i -> i + reach < image.length && image[i] > dimmest);
                    return new Quantiles(tissue, i -> Math.abs(checker(image, i, strides, 0))).median();
                })
                .filter(size -> size > 0)
                .map(size -> size / ImageNoise.MEDIAN_SIZE)
                .min();
    }

    /** The difference along each axis in turn, scaled so that noise keeps its size. */
    private static double checker(float[] image, int voxel, int[] strides, int axis) {
        return axis == strides.length
                ? image[voxel]
                : (checker(image, voxel, strides, axis + 1) - checker(image, voxel + strides[axis], strides, axis + 1))
                        / Math.sqrt(2);
    }
}
