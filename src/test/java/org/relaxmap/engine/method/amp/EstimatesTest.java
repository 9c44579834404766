package org.relaxmap.engine.method.amp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatesTest {
    @ParameterizedTest
    @CsvSource({"0.05, 0.001", "0.5, 30", "2, 0.1"})
    void theRateIsFoundFromNoisyValuesAndAPoorStart(double rate, double start) {
        var random = new Random(1);
        float[] noisy = new float[40_000];
        for (int i = 0; i < noisy.length; i++) {
            noisy[i] = (float) (random.nextExponential() / rate + 0.7 * random.nextGaussian());
        }
        double estimate = start;
        for (int i = 0; i < 40; i++) {
            estimate = LaplaceRate.update(
                    estimate,
                    noisy,
                    DoubleStream.generate(() -> 1).limit(noisy.length).toArray(),
                    0.49);
        }
        assertThat(estimate).isCloseTo(rate, withinPercentage(3));
    }

    @Test
    void onlyASteadilyGrowingResidualIsDamped() {
        var damping = new Damping(1);
        assertThat(DoubleStream.of(5, 9, 8, 9, 10, 12, 11).map(damping::after).toArray())
                .containsExactly(1, 1, 1, 1, 1, 0.5, 0.5);
    }
}
