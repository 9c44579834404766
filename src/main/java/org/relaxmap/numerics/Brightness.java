package org.relaxmap.numerics;

import java.util.Arrays;

/** How bright an image's object is, whatever share of the image it fills. */
public final class Brightness {
    private Brightness() {}

    /** The value below which this share of the summed brightness lies: neither empty space nor hot spots move it much. */
    public static double typical(double[] values, double share) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double left = share * Arrays.stream(sorted).sum();
        int i = 0;
        for (; i < sorted.length - 1 && left > sorted[i]; i++) {
            left -= sorted[i];
        }
        return sorted[i];
    }

    /** A mean weighted by brightness, to which empty space adds little. */
    public static double usual(float[]... rows) {
        double sum = 0;
        double sumOfSquares = 0;
        for (float[] row : rows) {
            for (double value : row) {
                sum += value;
                sumOfSquares += value * value;
            }
        }
        return sumOfSquares / sum;
    }
}
