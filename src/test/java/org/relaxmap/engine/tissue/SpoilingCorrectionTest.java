package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.SteadyState;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.mri.signal.VoxelFit;
import org.relaxmap.numerics.Parallel;

class SpoilingCorrectionTest {
    private static final Spoiling WEAK = new Spoiling(50, 6.3, 80, 0.8);

    private static SpoilingCorrection correction(Protocol protocol, Spoiling spoiling) {
        return new SpoilingCorrection(Parallel.onAllCores(), protocol, spoiling);
    }

    /** The hMRI toolbox publishes these coefficients, from its own simulation of its standard protocol. */
    @Test
    void agreesWithHmri() {
        SpoilingCorrection correction =
                correction(Protocol.of(List.of(6.0, 21.0), 25, List.of(2.3, 4.6)), new Spoiling(137, 23.56, 70, 0.8));
        for (float b : new float[] {0.8f, 0.93f, 1, 1.2f}) {
            for (float apparentMs : new float[] {700, 950, 1300, 1600}) {
                float[] t1 = {apparentMs / 1000};
                correction.apply(t1, new float[1], new float[] {b});
                double offset = 19.8207 * b * b - 27.1225 * b + 13.8819;
                double slope = -0.0490 * b * b + 0.0501 * b + 0.9818;
                assertThat(1000.0 * t1[0]).isCloseTo(offset + slope * apparentMs, within(1.5));
            }
        }
    }

    static Stream<Protocol> protocols() {
        return Stream.of(
                Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 15.0, 23.0, 31.0)),
                Protocol.of(List.of(3.0, 15.0), 10, List.of(2.3)),
                new Protocol(List.of(
                        new Excitation(6, 24, List.of(2.0, 6.0, 10.0, 14.0)),
                        new Excitation(22, 18, List.of(2.0, 6.0)))));
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void givesBackTheTrueT1AndProtonDensity(Protocol protocol) {
        float[] b1 = {1.13f};
        float[][] signals = protocol.contrasts().stream()
                .map(contrast -> new float[] {
                    (float) (SignalModel.signal(contrast, new Voxel(0.8, 1.37, 0), b1[0])
                            * new SteadyState(WEAK, contrast.repetitionTimeMs())
                                    .overIdeal(Math.toRadians(contrast.flipAngleDeg()) * b1[0], 1.37))
                })
                .toArray(float[][]::new);
        float[] t1 = new float[1];
        float[] density = new float[1];
        new VoxelFit(protocol).fit(signals, b1, new int[1], (_, voxel) -> {
            t1[0] = (float) voxel.t1Seconds();
            density[0] = (float) voxel.protonDensity();
        });
        assertThat(Math.abs(t1[0] / 1.37 - 1)).isGreaterThan(0.01);

        correction(protocol, WEAK).apply(t1, density, b1);

        assertThat(t1[0]).isCloseTo(1.37f, withinPercentage(0.1));
        assertThat(density[0]).isCloseTo(0.8f, withinPercentage(0.1));
    }

    @Test
    void withNoIncrementTheSignalIsThatOfAnUnspoiledEchoAndTheCorrectionIsDoubtful() {
        var none = new Spoiling(0, 6.3, 80, 0);
        double e1 = Math.exp(-10 / 900.0);
        double e2 = Math.exp(-10 / 80.0);
        double cos = Math.cos(0.4);
        double p = 1 - e1 * cos - e2 * e2 * (e1 - cos);
        double q = e2 * (1 - e1) * (1 + cos);
        double unspoiled = Math.tan(0.2) * (1 - (e1 - cos) * (1 - e2 * e2) / Math.sqrt(p * p - q * q));

        assertThat(new SteadyState(none, 10).overIdeal(0.4, 0.9) * Math.sin(0.4) * (1 - e1) / (1 - e1 * cos))
                .isCloseTo(unspoiled, within(1e-7));
        assertThat(correction(Protocol.of(List.of(3.0, 15.0), 10, List.of(2.3)), none)
                        .finding()
                        .severity())
                .isEqualTo(Severity.DOUBTFUL);
    }

    @Test
    void everyResultIsFiniteAndLimitsStay() {
        float[] t1 = {0, 10, 0.01f, 0.011f, 9.9f, 1, 1};
        float[] density = {0, 1, 1, 1, 1, 1, 1};

        correction(Protocol.of(List.of(10.0, 80.0), 5, List.of(2.0)), new Spoiling(180, 0.1, 5000, 0))
                .apply(t1, density, new float[] {1, 1, 1, 2.25f, 0.3f, 0, 9});

        assertThat(t1).startsWith(0, 10, 0.01f);
        for (int i = 1; i < t1.length; i++) {
            assertThat(t1[i]).isBetween(0.01f, 10f);
            assertThat(density[i]).isPositive().isFinite();
        }
    }
}
