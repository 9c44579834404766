package org.relaxmap.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/** Random inputs and comparisons for the kernels' tests. */
public final class Samples {
    public static final List<Kernels> BOTH = List.of(Kernels.scalar(), Kernels.best());

    private Samples() {}

    public static float[] gaussian(Random random, int length) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }

    public static ComplexArray complex(Random random, int length) {
        return new ComplexArray(gaussian(random, length), gaussian(random, length));
    }

    public static ComplexMatrix matrix(Random random, int rows, int columns) {
        return ComplexMatrix.over(gaussian(random, 2 * rows * columns), rows, columns);
    }

    public static double dot(float[] a, float[] b) {
        assertThat(a).hasSameSizeAs(b);
        return IntStream.range(0, a.length)
                .mapToDouble(i -> (double) a[i] * b[i])
                .sum();
    }

    /** Within 10⁻⁵ of the expected array's norm. */
    public static void assertClose(float[] actual, float[] expected) {
        assertClose(actual, expected, 1e-5);
    }

    public static void assertClose(float[] actual, float[] expected, double share) {
        assertThat(actual).hasSameSizeAs(expected);
        double error = IntStream.range(0, actual.length)
                .mapToDouble(i -> Math.pow(actual[i] - expected[i], 2))
                .sum();
        assertThat(Math.sqrt(error)).isLessThanOrEqualTo(share * Math.sqrt(dot(expected, expected)));
    }
}
