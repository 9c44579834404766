package org.relaxmap.numerics.wavelet;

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
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Samples;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

class WaveletTest {
    private static final List<Shape> BOXES = List.of(
            new Shape(4, 6, 40),
            new Shape(5, 7, 35),
            new Shape(9, 38, 1),
            new Shape(1, 3, 2),
            new Shape(1, 1, 1),
            new Shape(91, 3, 4));

    static IntStream orders() {
        return IntStream.rangeClosed(1, 10);
    }

    private static float[] forward(Wavelet wavelet, float[] image) {
        float[] coefficients = image.clone();
        wavelet.forward(coefficients, wavelet.newScratch());
        return coefficients;
    }

    private static float[] inverse(Wavelet wavelet, float[] coefficients) {
        float[] image = coefficients.clone();
        wavelet.inverse(image, wavelet.newScratch());
        return image;
    }

    @ParameterizedTest
    @MethodSource("orders")
    void everyWaveletIsOrthogonalAtAnySizeAndShift(int order) {
        var random = new Random(order);
        for (Shape box : BOXES) {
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
    void aConstantLiesInTheSmoothestBand() {
        var box = new Shape(8, 12, 16);
        var wavelet = new Wavelet(Kernels.best(), box, 3, 2, 0);
        float[] ones = new float[box.size()];
        Arrays.fill(ones, 1);
        float[] expected = new float[box.size()];
        Shape smooth = wavelet.bands().getFirst().size();
        for (int i = 0; i < smooth.size(); i++) {
            expected[
                    wavelet.bands()
                            .getFirst()
                            .index(i / smooth.planeSize(), i / smooth.nz() % smooth.ny(), i % smooth.nz())] = 8;
        }
        assertClose(forward(wavelet, ones), expected);
    }

    @Test
    void theBandsTileTheArray() {
        for (Shape box : BOXES) {
            var wavelet = new Wavelet(Kernels.best(), box, 2, 3, 0);
            int[] indices = wavelet.bands().stream()
                    .flatMapToInt(band -> {
                        Shape size = band.size();
                        return IntStream.range(0, size.size())
                                .map(i -> band.index(i / size.planeSize(), i / size.nz() % size.ny(), i % size.nz()));
                    })
                    .sorted()
                    .toArray();
            assertThat(indices).isEqualTo(IntStream.range(0, box.size()).toArray());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void skippingEmptyRowsChangesNothingButToLeaveThemEmpty(int order) {
        var random = new Random(order);
        var box = new Shape(27, 70, 18);
        for (int trial = 0; trial < 8; trial++) {
            // Ragged, with empty planes, and in every second trial up to the edge, where the filters wrap around.
            int margin = trial % 2 * 24;
            List<RowSpan> filled = IntStream.range(0, box.nx())
                    .mapToObj(x -> x / 7 == 1
                            ? RowSpan.NONE
                            : new RowSpan(margin + random.nextInt(6), 31 + random.nextInt(12)))
                    .toList();
            int shifts = random.nextInt(512);
            var plain = new Wavelet(Kernels.best(), box, order, 3, shifts);
            var skipping = new Wavelet(Kernels.best(), box, filled, order, 3, shifts);
            float[] image = keptTo(filled, box, Samples.gaussian(random, box.size()));
            float[] coefficients = forward(skipping, image);
            assertClose(coefficients, forward(plain, image));
            assertClose(keptTo(skipping.filledRows(), box, coefficients.clone()), coefficients);

            for (Wavelet.Band band : skipping.detailBands()) {
                for (int row = 0; row < band.size().nx() * band.size().ny(); row++) {
                    int x = row / band.size().ny();
                    int y = row % band.size().ny();
                    assertThat(coefficients[band.index(x, y, 0)] == 0
                                    || band.filled().get(x).contains(y))
                            .isTrue();
                }
            }
            for (int i = 0; i < coefficients.length; i++) {
                coefficients[i] *= random.nextFloat();
            }
            assertClose(inverse(skipping, coefficients), keptTo(filled, box, inverse(plain, coefficients)));
        }
    }

    @Test
    void theInverseOfA2dImageLeavesOnlyItsFilledRowsToo() {
        var box = new Shape(3, 20, 1);
        List<RowSpan> filled = List.of(new RowSpan(4, 15), RowSpan.NONE, new RowSpan(0, 20));
        float[] coefficients = Samples.gaussian(new Random(1), box.size());
        assertClose(
                inverse(new Wavelet(Kernels.best(), box, filled, 2, 3, 0), coefficients),
                keptTo(filled, box, inverse(new Wavelet(Kernels.best(), box, 2, 3, 0), coefficients)));
    }

    private static float[] keptTo(List<RowSpan> filled, Shape box, float[] image) {
        for (int i = 0; i < image.length; i++) {
            image[i] = filled.get(i / box.planeSize()).contains(i / box.nz() % box.ny()) ? image[i] : 0;
        }
        return image;
    }
}
