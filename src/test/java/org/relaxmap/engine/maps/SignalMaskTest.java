package org.relaxmap.engine.maps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

class SignalMaskTest {
    private static final Shape BOX = new Shape(64, 64, 1);

    private static double radius(int i) {
        return Math.hypot(Math.floorDiv(i, 64) - 32, i % 64 - 32);
    }

    @Test
    void aDiscThatFadesToAFiftiethIsKeptWholeAndTheAirIsNot() {
        var random = new SplittableRandom(1);
        float[] image = new float[BOX.size()];
        for (int i = 0; i < image.length; i++) {
            double tissue = radius(i) < 24 ? Math.pow(50, (i % 64 - 56) / 48.0) : 0;
            image[i] = (float) Math.hypot(tissue + 0.002 * random.nextGaussian(), 0.002 * random.nextGaussian());
        }
        float[] mask = SignalMask.of(new Compute(Kernels.best(), new Parallel(1, () -> {})), BOX, List.of(image));
        for (int i = 0; i < image.length; i++) {
            if (radius(i) < 23.5 || radius(i) > 26) {
                assertThat(mask[i]).as("voxel %d", i).isEqualTo(radius(i) < 24 ? 1 : 0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRingIsFilledUnlessAGapLetsTheAirIn(boolean closed) {
        float[] image = new float[BOX.size()];
        for (int i = 0; i < image.length; i++) {
            boolean gap = !closed && i % 64 > 32 && Math.abs(i / 64 - 32) < 6;
            image[i] = radius(i) > 18 && radius(i) < 24 && !gap ? 1 : 0;
        }
        float[] mask = SignalMask.of(new Compute(Kernels.best(), new Parallel(1, () -> {})), BOX, List.of(image));
        for (int i = 0; i < image.length; i++) {
            if (radius(i) < 15 || radius(i) > 27) {
                assertThat(mask[i]).as("voxel %d", i).isEqualTo(closed && radius(i) < 15 ? 1 : 0);
            }
        }
    }
}
