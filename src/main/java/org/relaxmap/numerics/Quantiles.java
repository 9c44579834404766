package org.relaxmap.numerics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** The percentiles of a function over some voxels or cells. They are NaN where there are none. */
public final class Quantiles {
    private final Percentile percentile = new Percentile();

    public Quantiles(IntStream indices, IntToDoubleFunction value) {
        percentile.setData(indices.mapToDouble(value).toArray());
    }

    /** About so many of the indices below {@code size}, at an odd step, so that they do not fall into a few columns. */
    public static IntStream evenSample(int size, int count) {
        int stride = size / count | 1;
        return IntStream.iterate(0, i -> i < size, i -> i + stride);
    }

    public double at(double percent) {
        return percentile.evaluate(percent);
    }

    public double median() {
        return at(50);
    }
}
