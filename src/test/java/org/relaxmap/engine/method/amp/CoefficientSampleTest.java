package org.relaxmap.engine.method.amp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.wavelet.Wavelet;

class CoefficientSampleTest {
    private static final Shape BOX = new Shape(128, 112, 64);
    private static final Wavelet WAVELET = new Wavelet(Kernels.scalar(), BOX, 2, 4, 0);

    @Test
    void aLittleLessSupportKeepsNearlyTheSameSample() {
        Set<Integer> whole = Arrays.stream(
                        CoefficientSample.of(WAVELET, _ -> true, BOX.size()).indices())
                .boxed()
                .collect(Collectors.toSet());
        int lost = BOX.indexZFastest(1, 1, 1);
        int[] nearly = CoefficientSample.of(WAVELET, voxel -> voxel != lost, BOX.size() - 1)
                .indices();
        assertThat(Arrays.stream(nearly).filter(whole::contains).count()).isGreaterThan(whole.size() - 10);
    }

    @Test
    void theWeightedSampleHasTheMeanOfAllCoefficients() {
        var random = new Random(1);
        float[] image = new float[BOX.size()];
        for (int i = 0; i < image.length; i++) {
            image[i] = (float) (random.nextGaussian() + (i / BOX.planeSize() % 37 < 20 ? 60 : 0));
        }
        float[] coefficients = image.clone();
        WAVELET.forward(coefficients, WAVELET.newScratch());
        var sample = CoefficientSample.of(WAVELET, _ -> true, BOX.size());
        double sampled = IntStream.range(0, sample.indices().length)
                .mapToDouble(i -> sample.weights()[i] * Math.abs(coefficients[sample.indices()[i]]))
                .sum();
        double all = IntStream.range(0, BOX.size())
                .mapToDouble(i -> Math.abs(coefficients[i]))
                .sum();
        assertThat(sample.indices()).hasSizeLessThan(BOX.size() / 10);
        assertThat(sampled).isCloseTo(all, withinPercentage(0.5));
    }
}
