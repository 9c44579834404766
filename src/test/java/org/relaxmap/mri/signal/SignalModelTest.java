package org.relaxmap.mri.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;

class SignalModelTest {
    @Test
    void atTheErnstAngleTheSignalHasItsClosedForm() {
        double e1 = Math.exp(-0.036 / 1.4);
        var contrast = new Contrast(Math.toDegrees(Math.acos(e1)) / 1.1, 36, 10);

        assertThat(SignalModel.signal(contrast, new Voxel(3, 1.4, 25), 1.1))
                .isCloseTo(3 * Math.sqrt((1 - e1) / (1 + e1)) * Math.exp(-0.25), withinPercentage(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"5, 36, 0.9, 1", "20, 36, 4, 1.3", "3, 5, 0.05, 0.4", "70, 500, 1.5, 1.2"})
    void theSlopeIsTheDerivativeAndTheBatchedFormAgrees(double flipDeg, double trMs, double t1, double b1) {
        var recovery = SignalModel.recover(flipDeg, trMs, t1, 0, b1);
        double longer =
                SignalModel.recover(flipDeg, trMs, t1 * (1 + 1e-6), 0, b1).amplitude();
        double[] amplitude = new double[1];
        double[] slope = new double[1];
        SignalModel.recover(
                new Excitation(flipDeg, trMs, List.of(1.0)),
                new double[] {1 / t1},
                new double[] {b1},
                amplitude,
                slope,
                1);

        assertThat(recovery.t1LogSlope())
                .isCloseTo(Math.log(longer / recovery.amplitude()) / (1e-6 * t1), withinPercentage(0.01));
        assertThat(amplitude[0]).isCloseTo(recovery.amplitude(), withinPercentage(1e-4));
        assertThat(slope[0]).isCloseTo(-t1 * recovery.t1LogSlope(), withinPercentage(1e-4));
    }

    @Test
    void aSaturatedRunIsTheSteadyStateOfItsPulses() {
        double angle = Math.toRadians(7) * 0.9;
        double e1 = Math.exp(-0.03 / 1.1);
        double longitudinal = 1;
        for (int pulse = 0; pulse < 2000; pulse++) {
            longitudinal = 1 - (1 - longitudinal * Math.cos(angle) * (1 - 0.02)) * e1;
        }
        var recovery = SignalModel.recover(7, 30, 1.1, 0.02, 0.9);

        assertThat(recovery.amplitude()).isCloseTo(longitudinal * Math.sin(angle), withinPercentage(1e-8));
        assertThat(recovery.saturationLogSlope())
                .isCloseTo(
                        Math.log(SignalModel.recover(7, 30, 1.1, 0.02 + 1e-8, 0.9)
                                                .amplitude()
                                        / recovery.amplitude())
                                / 1e-8,
                        withinPercentage(0.01));
        assertThat(recovery.t1LogSlope())
                .isCloseTo(
                        Math.log(SignalModel.recover(7, 30, 1.1 + 1e-6, 0.02, 0.9)
                                                .amplitude()
                                        / recovery.amplitude())
                                / 1e-6,
                        withinPercentage(0.01));
        assertThat(SignalModel.saturation(new Excitation(7, 30, List.of(2.0), true), recovery.amplitude(), 1.1, 0.9))
                .isCloseTo(0.02, withinPercentage(1e-8));
    }

    @Test
    void itConstrainsOnlyWhereContrastsOutnumberTheUnknowns() {
        assertThat(overdetermined(List.of(5.0, 20.0), List.of(7.0))).isFalse();
        assertThat(overdetermined(List.of(5.0, 10.0, 20.0), List.of(7.0))).isTrue();
        assertThat(overdetermined(List.of(5.0), List.of(7.0, 15.0))).isFalse();
        assertThat(overdetermined(List.of(5.0), List.of(7.0, 15.0, 23.0))).isTrue();
        assertThat(overdetermined(List.of(5.0, 20.0), List.of(7.0, 15.0))).isTrue();
    }

    private static boolean overdetermined(List<Double> flipsDeg, List<Double> echoesMs) {
        return new SignalModel(Protocol.of(flipsDeg, 36, echoesMs)).isOverdetermined();
    }
}
