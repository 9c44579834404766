package org.relaxmap.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PolynomialTest {
    private static double cubic(double x, double y, double z) {
        return 2 + 0.3 * x - 0.02 * y * z + 0.001 * x * x * y;
    }

    private static IntToDoubleFunction cubicOn(Shape box) {
        double[] values = new double[box.size()];
        for (int x = 0; x < box.nx(); x++) {
            for (int y = 0; y < box.ny(); y++) {
                for (int z = 0; z < box.nz(); z++) {
                    values[box.indexZFastest(x, y, z)] = cubic(x, y, z);
                }
            }
        }
        return i -> values[i];
    }

    @Test
    void aSecondFitCanLeaveOutWhatTheFirstMissedByFar() {
        var box = new Shape(9, 8, 7);
        IntToDoubleFunction clean = cubicOn(box);
        IntToDoubleFunction spiked = i -> clean.applyAsDouble(i) + (i == 200 ? 50 : 0);
        var polynomial = new Polynomial(box, 3, IntStream.range(0, box.size()));

        polynomial.fit(spiked, _ -> 1);
        assertThat(polynomial.at(200) - clean.applyAsDouble(200)).isGreaterThan(0.1);
        polynomial.fit(spiked, residual -> residual > 10 ? 0 : 1);

        assertThat(polynomial.at(200)).isCloseTo(clean.applyAsDouble(200), within(1e-9));
        assertThat(polynomial.at(-1.5, 2.25, 7.5)).isCloseTo(cubic(-1.5, 2.25, 7.5), within(1e-9));
    }

    @Test
    void aNuisanceDoesNotBendIt() {
        var box = new Shape(9, 8, 7);
        IntToDoubleFunction clean = cubicOn(box);
        float[] rim = new float[box.size()];
        IntStream.range(0, box.planeSize()).forEach(i -> rim[i] = 1);
        var polynomial = new Polynomial(box, 3, IntStream.range(0, box.size()), rim);

        polynomial.fit(i -> clean.applyAsDouble(i) - 7 * rim[i], _ -> 1);

        assertThat(polynomial.at(0)).isCloseTo(clean.applyAsDouble(0), within(1e-9));
    }

    @Test
    void aSingleSliceThatLeavesTermsOpenIsFittedToo() {
        var box = new Shape(9, 8, 1);
        var polynomial = new Polynomial(box, 3, IntStream.range(0, box.size()));

        polynomial.fit(cubicOn(box), _ -> 1);

        assertThat(polynomial.at(3.5, 2, 0)).isCloseTo(cubic(3.5, 2, 0), within(1e-9));
    }
}
