package org.relaxmap.engine.maps;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.Brightness;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.GaussianBlur;

/** Where there is anything to map. It errs towards too much: a low threshold, a blurred edge, and no holes. */
public final class SignalMask {
    /** Of the typical tissue's brightness. Deep tissue under small surface coils has about a fifth. */
    private static final double THRESHOLD = 0.08;

    /** Tissue far from the coils may have only this. It counts if it stands above the air and is no bright edge's blur. */
    private static final double DIM_THRESHOLD = 0.02;

    private static final double ABOVE_AIR = 3;
    private static final double OF_SURROUNDINGS = 0.5;
    private static final double SURROUNDINGS_VOXELS = 2.5;

    /** Evens out noise, and adds a rim of about one voxel. */
    private static final double BLUR_VOXELS = 0.7;

    private static final int LEVEL_SAMPLES = 100_000;

    private SignalMask() {}

    /** 1 inside and 0 outside. */
    public static float[] of(Compute compute, Shape box, List<float[]> magnitudes) {
        float[] brightest = new float[box.size()];
        compute.parallel().forEach(box.nx(), x -> {
            for (float[] image : magnitudes) {
                for (int i = box.indexZFastest(x, 0, 0), end = i + box.planeSize(); i < end; i++) {
                    brightest[i] = image[i] > brightest[i] ? image[i] : brightest[i];
                }
            }
        });
        float[] mask = new float[box.size()];
        new GaussianBlur(compute.kernels(), box, BLUR_VOXELS, BLUR_VOXELS, BLUR_VOXELS).apply(brightest, mask);
        double[] sample = sample(mask);
        double level = Brightness.typical(sample, 0.25);
        double bright = THRESHOLD * level;
        double dim = Math.max(DIM_THRESHOLD * level, ABOVE_AIR * air(sample, bright));
        float[] surroundings = brightest;
        new GaussianBlur(compute.kernels(), box, SURROUNDINGS_VOXELS, SURROUNDINGS_VOXELS, SURROUNDINGS_VOXELS)
                .apply(mask, surroundings);
        for (int i = 0; i < mask.length; i++) {
            mask[i] = mask[i] > bright || (mask[i] > dim && mask[i] > OF_SURROUNDINGS * surroundings[i]) ? 1 : 0;
        }
        // Holes are filled within planes, since a slab or a slice cuts them open along the other axis.
        compute.parallel()
                .forEach(box.nx(), x -> fillHoles(mask, box.indexZFastest(x, 0, 0), box.ny(), box.nz(), box.nz(), 1));
        compute.parallel().forEach(box.nz(), z -> fillHoles(mask, z, box.nx(), box.planeSize(), box.ny(), box.nz()));
        return mask;
    }

    private static double[] sample(float[] values) {
        return Quantiles.evenSample(values.length, LEVEL_SAMPLES)
                .mapToDouble(i -> values[i])
                .toArray();
    }

    /** The median of what is darker than tissue, but for the zeros where the coils see nothing. */
    private static double air(double[] sample, double bright) {
        int[] dark = IntStream.range(0, sample.length)
                .filter(i -> sample[i] > 0 && sample[i] <= bright)
                .toArray();
        return dark.length == 0 ? 0 : new Quantiles(Arrays.stream(dark), i -> sample[i]).median();
    }

    private static void fillHoles(float[] mask, int origin, int rows, int rowStride, int columns, int columnStride) {
        // The plane gets a margin of air, and all air that can be reached from there is struck off.
        int width = columns + 2;
        boolean[] air = new boolean[(rows + 2) * width];
        Arrays.fill(air, 1, air.length, true);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                air[(row + 1) * width + column + 1] = mask[origin + row * rowStride + column * columnStride] == 0;
            }
        }
        int[] pending = new int[air.length];
        int[] steps = {-1, 1, -width, width};
        for (int count = 1; count > 0; ) {
            int from = pending[--count];
            for (int step : steps) {
                int i = from + step;
                if (i >= 0 && i < air.length && air[i]) {
                    air[i] = false;
                    pending[count++] = i;
                }
            }
        }
        for (int i = 0; i < air.length; i++) {
            if (air[i]) {
                mask[origin + (i / width - 1) * rowStride + (i % width - 1) * columnStride] = 1;
            }
        }
    }
}
