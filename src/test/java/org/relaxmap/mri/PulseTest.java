package org.relaxmap.mri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PulseTest {
    private static Pulse hard() {
        double[] ones = new double[50];
        Arrays.fill(ones, 1);
        return new Pulse(ones, new double[ones.length]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 40, 90, 170})
    void aHardPulseFollowsRabisFormula(double degrees) {
        double nominal = Math.toRadians(degrees);
        for (double cycles = -3; cycles <= 3; cycles += 0.125) {
            double effective = Math.hypot(nominal, 2 * Math.PI * cycles);
            double expected = 2 * Math.asin(Math.abs(nominal / effective * Math.sin(effective / 2)));
            assertThat(hard().flipAngleRad(nominal, cycles)).isCloseTo(expected, within(1e-9));
        }
    }

    @Test
    void atSmallAnglesTheProfileIsTheFourierTransform() {
        int count = 400;
        double[] real = new double[count];
        double[] imaginary = new double[count];
        // Lopsided and complex, so that a mirrored profile would show.
        Arrays.setAll(real, i -> Math.exp(-Math.pow((i - 250) / 60.0, 2)));
        Arrays.setAll(imaginary, i -> 0.4 * Math.exp(-Math.pow((i - 150) / 40.0, 2)));
        var pulse = new Pulse(real, imaginary);
        double area =
                Math.hypot(Arrays.stream(real).sum(), Arrays.stream(imaginary).sum());
        for (double cycles = -6; cycles <= 6; cycles += 0.25) {
            double re = 0;
            double im = 0;
            for (int i = 0; i < count; i++) {
                double phase = 2 * Math.PI * cycles * i / count;
                re += real[i] * Math.cos(phase) - imaginary[i] * Math.sin(phase);
                im += real[i] * Math.sin(phase) + imaginary[i] * Math.cos(phase);
            }
            assertThat(pulse.flipAngleRad(0.01, cycles) / 0.01).isCloseTo(Math.hypot(re, im) / area, within(1e-4));
        }
    }

    @Test
    void theWidthAtHalfHeightIsTheTimeBandwidthProduct() {
        assertThat(hard().timeBandwidth()).isCloseTo(1.2067, within(0.005));
        for (Pulse.Window window : Pulse.Window.values()) {
            assertThat(Pulse.sinc(12, window).timeBandwidth()).isCloseTo(12, within(0.1));
        }
    }

    @Test
    void oneProfileServesTheSmallAnglesOfAScan() {
        Pulse pulse = Pulse.sinc(8, Pulse.Window.HANN);
        double low = Math.toRadians(5);
        double high = Math.toRadians(40);
        for (double cycles = 0; cycles <= 8; cycles += 0.1) {
            assertThat(pulse.flipAngleRad(high, cycles) / high)
                    .isCloseTo(pulse.flipAngleRad(low, cycles) / low, within(0.025));
        }
    }

    @Test
    void refusesAPulseThatCancelsItself() {
        assertThatThrownBy(() -> new Pulse(new double[] {1, -1}, new double[2])).isInstanceOf(BadInputException.class);
    }
}
