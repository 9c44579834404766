package org.relaxmap.numerics.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.numerics.Samples.assertClose;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Samples;

class KernelsTest {
    private final Kernels vector = Kernels.best();
    private final Kernels scalar = Kernels.scalar();
    private final Random random = new Random(1);

    @Test
    void theVectorKernelsRunAtTheMachinesWidth() {
        int bytes = Integer.parseInt(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("MaxVectorSize")
                .getValue());
        assertThat(Kernels.whyScalar()).isNull();
        assertThat(vector.lanes()).isEqualTo(Math.min(16, bytes / 4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 15, 16, 17, 33, 1025, 4098})
    void runsOfAnyLengthMatchTheScalarTwin(int n) {
        ComplexArray input = Samples.complex(random, n + 30);
        ComplexArray other = Samples.complex(random, n + 30);
        Taps four = Taps.of(new int[] {0, 7, 2}, new double[] {1, -2, 0.5});
        Taps more = Taps.of(new int[] {0, 7, 2, 3, 9, 20}, new double[] {1, -2, 0.5, 3, 1, -1});
        assertSame(input, (k, a) -> k.combine(2, a.re(), 3, -1, other.re(), 1, a.re(), 3, n));
        assertSame(input, (k, a) -> k.magnitudes(other, 2, a.im(), 5, n));
        assertSame(input, (k, a) -> k.rescale(a.re(), 2, other.re(), other.im(), n));
        assertSame(input, (k, a) -> k.normalise(a, 2, 2 + n));
        assertSame(input, (k, a) -> k.quarterTangents(a, 2, 2 + n));
        assertSame(input, (k, a) -> k.turn(other.re(), -1, a, 2, 2 + n));
        assertSame(input, (k, a) -> a.re()[0] = k.softThreshold(a, 1, 2, 2 + n));
        assertSame(input, (k, a) -> k.filter(other.re(), 1, four, a.re(), 3, n));
        assertSame(input, (k, a) -> k.filter(other.re(), 1, more, a.re(), 3, n));
        assertSame(input, (k, a) -> k.addSquares(other.re(), 0, a.im()));
        var thirds = new Runs(3, n / 3, n / 3 + 1, n / 3 + 2);
        assertSame(input, (k, a) -> k.filter(other.re(), 1, four, a.re(), 3, thirds));
        assertSame(input, (k, a) -> k.filter(other.re(), 1, more, a.re(), 3, thirds));
        assertSame(input, (k, a) -> k.absolute(other.re(), 1, a.re(), 3, thirds));
        var thresholds = new LocalThresholds(other.re(), other.im(), 0.1f, 0.5f, 0.4f);
        assertSame(input, (k, a) -> k.softThreshold(thresholds, 1, a.re(), 3, thirds));
        var pairs = new Runs(2, n / 4, n / 2 + 5, n / 2 + 7);
        assertSame(input, (k, a) -> k.deinterleave(other.re(), 3, a.re(), 1, n / 4 + 4, pairs));
        assertSame(input, (k, a) -> k.interleave(other.re(), 1, n / 4 + 4, a.re(), 3, pairs));
        assertThat(vector.dot(input.re(), 2, other.im(), 5, n))
                .isCloseTo(scalar.dot(input.re(), 2, other.im(), 5, n), within(1e-6 * n));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 15, 33, 64, 1025})
    void aPackedRunComesBackWithinHalfAStep(int n) {
        float[] values = Samples.complex(random, n + 3).re();
        double largest = IntStream.range(3, n + 3)
                .mapToDouble(i -> Math.abs(values[i]))
                .max()
                .orElse(0);
        for (Kernels packer : Samples.BOTH) {
            int[] packed = new int[2 + Math.ceilDiv(n, 2)];
            float step = packer.pack(values, 3, n, packed, 2);
            for (Kernels unpacker : Samples.BOTH) {
                float[] back = values.clone();
                Arrays.fill(back, 3, n + 3, Float.NaN);
                unpacker.unpack(packed, 2, step, back, 3, n);
                assertThat(back).containsExactly(values, within((float) (0.51 * largest / Short.MAX_VALUE)));
            }
        }
    }

    @Test
    void packingDoesNotHideARunThatHasDiverged() {
        float[] values = new float[40];
        values[7] = Float.NaN;
        for (Kernels kernels : Samples.BOTH) {
            assertThat(kernels.pack(values, 0, 40, new int[20], 0)).isNaN();
        }
    }

    @Test
    void dividingValuesByTheirOwnPhasesLeavesTheirMagnitudes() {
        ComplexArray values = Samples.complex(random, 67);
        values.re()[0] = -2;
        values.im()[0] = 0;
        float[] magnitudes = new float[67];
        scalar.magnitudes(values, 0, magnitudes, 0, 67);
        var tangents = new ComplexArray(values.re().clone(), values.im().clone());

        vector.quarterTangents(tangents, 0, 67);
        vector.turn(tangents.re(), -1, values, 0, 67);

        assertClose(values.re(), magnitudes);
        assertThat(values.im()).containsExactly(new float[67], within(1e-5f));
    }

    private void assertSame(ComplexArray input, BiConsumer<Kernels, ComplexArray> operation) {
        var expected = new ComplexArray(input.re().clone(), input.im().clone());
        var actual = new ComplexArray(input.re().clone(), input.im().clone());
        operation.accept(scalar, expected);
        operation.accept(vector, actual);
        assertClose(actual.re(), expected.re());
        assertClose(actual.im(), expected.im());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void entrywiseProductsAreAdded(boolean conjugate) {
        ComplexMatrix a = Samples.matrix(random, 1, 37);
        ComplexMatrix b = Samples.matrix(random, 1, 37);
        ComplexMatrix start = Samples.matrix(random, 1, 37);
        ComplexMatrix expected = ComplexMatrix.zeros(1, 37);
        for (int i = 0; i < 37; i++) {
            double im = conjugate ? -a.im(0, i) : a.im(0, i);
            expected.set(
                    0,
                    i,
                    start.re(0, i) + 3 * (a.re(0, i) * b.re(0, i) - im * b.im(0, i)),
                    start.im(0, i) + 3 * (a.re(0, i) * b.im(0, i) + im * b.re(0, i)));
        }
        for (Kernels kernels : Samples.BOTH) {
            ComplexMatrix sum = ComplexMatrix.over(start.data().clone(), 1, 37);
            sum.addEntrywise(kernels, 3, a, conjugate, b);
            assertClose(sum.data(), expected.data());
        }
    }

    @Test
    void softThresholdingKeepsThePhase() {
        var values = new ComplexArray(new float[] {3, 0.3f, 0}, new float[] {-4, 0.4f, 0});
        assertThat(scalar.softThreshold(values, 1, 0, 3)).isEqualTo(1);
        assertClose(values.re(), new float[] {2.4f, 0, 0});
        assertClose(values.im(), new float[] {-3.2f, 0, 0});
    }

    @Test
    void aZeroIsNormalisedToOne() {
        ComplexArray zeros = ComplexArray.zeros(19);
        vector.normalise(zeros, 0, 19);
        for (int i = 0; i < 19; i++) {
            assertThat(zeros.re()[i]).isCloseTo(1, within(1e-6f));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1,1", "3,5,16", "7,2,21", "4,33,40", "5,3,59"})
    void matrixProductsMatchTheScalarTwin(int rows, int inner, int columns) {
        ComplexMatrix a = Samples.matrix(random, inner, rows);
        ComplexMatrix b = Samples.matrix(random, inner, columns);
        assertClose(
                ComplexMatrix.zeros(rows, columns)
                        .setAdjointProduct(vector, a, b)
                        .data(),
                ComplexMatrix.zeros(rows, columns)
                        .setAdjointProduct(scalar, a, b)
                        .data());
        assertClose(
                ComplexMatrix.zeros(rows, columns)
                        .setProduct(vector, a.transposed(), b)
                        .data(),
                ComplexMatrix.zeros(rows, columns)
                        .setProduct(scalar, a.transposed(), b)
                        .data());
    }
}
