package org.relaxmap.numerics.kernel;

import java.util.Arrays;
import org.relaxmap.numerics.RowSpan;

/** The terms of a weighted sum of runs of an array, padded with zero weights to at least four. */
public record Taps(int[] offsets, float[] weights) {
    public static Taps of(int[] offsets, double[] weights) {
        int padded = Math.max(offsets.length, 4);
        int[] allOffsets = Arrays.copyOf(offsets, padded);
        Arrays.fill(allOffsets, offsets.length, padded, offsets[0]);
        float[] allWeights = new float[padded];
        for (int t = 0; t < offsets.length; t++) {
            allWeights[t] = (float) weights[t];
        }
        return new Taps(allOffsets, allWeights);
    }

    /** Whether any of the offsets, counted in rows, lies in the span. */
    public boolean reads(RowSpan rows) {
        for (int offset : offsets) {
            if (rows.contains(offset)) {
                return true;
            }
        }
        return false;
    }

    public Taps strided(int stride) {
        return new Taps(Arrays.stream(offsets).map(offset -> offset * stride).toArray(), weights);
    }
}
