package org.relaxmap.numerics.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

class GaussianBlurTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 21})
    void aPointSpreadsByEachAxissOwnWidth(int nz) {
        var box = new Shape(11, 17, nz);
        float[] point = new float[box.size()];
        float[] blurred = new float[box.size()];
        // The rows that the blur skips must be cleared too.
        Arrays.fill(blurred, 7);
        int centre = box.indexZFastest(5, 8, nz / 2);
        point[centre] = 1;
        new GaussianBlur(Kernels.best(), box, 1, 2, 3).apply(point, blurred);
        assertThat((double) blurred[box.indexZFastest(6, 8, nz / 2)] / blurred[centre])
                .isCloseTo(Math.exp(-0.5), within(1e-5));
        assertThat((double) blurred[box.indexZFastest(5, 6, nz / 2)] / blurred[centre])
                .isCloseTo(Math.exp(-0.5), within(1e-5));
        double sum = 0;
        for (float value : blurred) {
            sum += value;
        }
        assertThat(sum).isCloseTo(1, within(1e-5));
    }
}
