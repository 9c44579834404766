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

    public double at(double percent) {
        return percentile.evaluate(percent);
    }

    public double median() {
        return at(50);
    }
}
