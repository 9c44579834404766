package org.relaxmap.numerics.transform;

import static org.relaxmap.numerics.Samples.assertClose;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.numerics.Samples;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

class ReadoutFftTest {
    @ParameterizedTest
    @CsvSource({"1,1", "2,3", "45,16", "58,21", "67,2", "192,32"})
    void theKeptPositionsAreThoseOfTheInverseTransform(int samples, int coils) {
        float[] line = Samples.gaussian(new Random(samples), 2 * samples * coils);
        int[] positions = IntStream.range(samples / 4, samples).toArray();
        float[] expected = new float[2 * positions.length * coils];
        for (int at = 0; at < expected.length; at += 2) {
            int position = positions[at / 2 / coils] - samples / 2;
            for (int k = 0; k < samples; k++) {
                int frequency = k - samples / 2;
                double angle = 2 * Math.PI * frequency * position / samples;
                int from = 2 * (at / 2 % coils * samples + k);
                expected[at] += (float) (line[from] * Math.cos(angle) - line[from + 1] * Math.sin(angle));
                expected[at + 1] += (float) (line[from] * Math.sin(angle) + line[from + 1] * Math.cos(angle));
            }
        }
        for (Kernels kernels : Samples.BOTH) {
            ComplexMatrix target = ComplexMatrix.zeros(positions.length, CoilPlane.width(coils, kernels));
            ReadoutFft.of(kernels, samples, coils, positions).transform(line, target);
            float[] actual = new float[expected.length];
            for (int i = 0; i < actual.length / 2; i++) {
                actual[2 * i] = target.re(i / coils, i % coils);
                actual[2 * i + 1] = target.im(i / coils, i % coils);
            }
            assertClose(actual, expected);
        }
    }
}
