package org.relaxmap.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.numerics.Samples.assertClose;
import static org.relaxmap.numerics.Samples.dot;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WaveletTest {
    private static final List<Box> BOXES =
            List.of(new Box(4, 6, 40), new Box(5, 7, 35), new Box(9, 38, 1), new Box(1, 3, 2), new Box(1, 1, 1));

    static IntStream orders() {
        return IntStream.rangeClosed(1, 10);
    }

    private static float[] forward(Wavelet wavelet, float[] image) {
        float[] coefficients = new float[image.length];
        wavelet.forward(image, coefficients, wavelet.newScratch());
        return coefficients;
    }

    private static float[] inverse(Wavelet wavelet, float[] coefficients) {
        float[] image = new float[coefficients.length];
        wavelet.inverse(coefficients.clone(), image, wavelet.newScratch());
        return image;
    }

    @ParameterizedTest
    @MethodSource("orders")
    void everyWaveletIsOrthogonalAtAnySizeAndShift(int order) {
        var random = new Random(order);
        for (Box box : BOXES) {
            int shifts = random.nextInt(4096);
            var wavelet = new Wavelet(Kernels.best(), box, order, 4, shifts);
            float[] image = Samples.gaussian(random, box.size());
            float[] other = Samples.gaussian(random, box.size());
            float[] coefficients = forward(wavelet, image);
            assertClose(inverse(wavelet, coefficients), image);
            assertThat(dot(coefficients, other))
                    .isCloseTo(dot(image, inverse(wavelet, other)), within(1e-6 * box.size()));
            assertClose(coefficients, forward(new Wavelet(Kernels.scalar(), box, order, 4, shifts), image));
        }
    }

    @ParameterizedTest
    @MethodSource("orders")
    void theDetailFilterHasItsVanishingMoments(int order) {
        double[] filter = Daubechies.highPass(Daubechies.lowPass(order));
        for (int moment = 0; moment < order; moment++) {
            double sum = 0;
            for (int t = 0; t < filter.length; t++) {
                sum += filter[t] * Math.pow((double) t / filter.length, moment);
            }
            assertThat(sum).isCloseTo(0, within(1e-10));
        }
    }

    @Test
    void db2HasItsClosedForm() {
        double root = Math.sqrt(3);
        assertThat(Daubechies.lowPass(2))
                .containsExactly(
                        Arrays.stream(new double[] {1 + root, 3 + root, 3 - root, 1 - root})
                                .map(tap -> tap / (4 * Math.sqrt(2)))
                                .toArray(),
                        within(1e-12));
    }

    @Test
    void aConstantLiesInTheSmoothestBandAndTheBandsTileTheArray() {
        var box = new Box(8, 12, 16);
        var wavelet = new Wavelet(Kernels.best(), box, 3, 2, 0);
        float[] ones = new float[box.size()];
        Arrays.fill(ones, 1);
        float[] expected = new float[box.size()];
        Box smooth = wavelet.smoothestBand().size();
        for (int i = 0; i < smooth.size(); i++) {
            expected[box.index(i / smooth.planeSize(), i / smooth.nz() % smooth.ny(), i % smooth.nz())] = 8;
        }
        assertClose(forward(wavelet, ones), expected);
        assertThat(wavelet.detailBands().stream()
                        .mapToInt(band -> band.size().size())
                        .sum())
                .isEqualTo(box.size() - smooth.size());
    }
}
