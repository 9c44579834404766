package org.relaxmap.mri.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

class FitResponseTest {
    private static final Voxel TISSUE = new Voxel(1000, 1.1, 25, 0.015);
    private static final float B1 = 0.9f;
    private static final double STEP = 0.5;

    static Stream<Protocol> protocols() {
        List<Double> echoes = List.of(2.3, 6.9, 13.8);
        var plain = List.of(new Excitation(6, 25, echoes), new Excitation(21, 19, List.of(3.0, 12.0)));
        return Stream.of(
                Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 15.0, 23.0, 31.0)),
                Protocol.of(List.of(4.0, 18.0), 15, List.of(0.0)),
                Protocol.of(List.of(15.0), 30, echoes),
                new Protocol(List.of(plain.get(0), plain.get(1), new Excitation(6, 25, echoes, true))),
                new Protocol(List.of(
                        new Excitation(8, 30, List.of(4.0, 9.0), true),
                        plain.get(0),
                        plain.get(1),
                        new Excitation(6, 25, echoes, true))));
    }

    /** Each slot changes one contrast, so the shifts are the fit's slopes, and the gain is their length. */
    @ParameterizedTest
    @MethodSource("protocols")
    void itIsWhatTheFitDoes(Protocol protocol) {
        double[] signal = protocol.contrasts().stream()
                .mapToDouble(contrast -> SignalModel.signal(contrast, TISSUE, B1))
                .toArray();
        var response = new FitResponse(protocol);
        for (int slot = 0; slot < signal.length; slot++) {
            for (int c = 0; c < signal.length; c++) {
                response.magnitudes[c][slot] = signal[c];
            }
            response.change[slot][slot] = 1;
            response.protonDensity[slot] = TISSUE.protonDensity();
            response.r1[slot] = 1 / TISSUE.t1Seconds();
            response.r2star[slot] = TISSUE.r2starPerSecond();
            response.b1[slot] = B1;
        }

        response.evaluate(signal.length);

        for (Parameter parameter : protocol.parameters()) {
            double[] slopes = IntStream.range(0, signal.length)
                    .mapToDouble(c -> (fit(protocol, signal, c, STEP).get(parameter)
                                    - fit(protocol, signal, c, -STEP).get(parameter))
                            / (2 * STEP))
                    .toArray();
            double length = Math.sqrt(IntStream.range(0, slopes.length)
                    .mapToDouble(c -> slopes[c] * slopes[c])
                    .sum());
            FitResponse.Answer answer = response.of(parameter);
            assertThat(answer.noiseGain()[0]).as("%s", parameter).isCloseTo(length, within(0.01 * length));
            assertThat(answer.shift()).as("%s", parameter).startsWith(slopes, within(0.01 * length));
        }
    }

    private static Voxel fit(Protocol protocol, double[] signal, int changed, double by) {
        double[] magnitudes = signal.clone();
        magnitudes[changed] += by;
        Voxel[] fitted = new Voxel[1];
        new VoxelFit(protocol)
                .fit(
                        Fitted.images(List.of(magnitudes)),
                        new float[] {B1},
                        new int[] {0},
                        (_, voxel) -> fitted[0] = voxel);
        return fitted[0];
    }
}
