package org.relaxmap.numerics.transform;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_2D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Samples;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** The time of one 232 × 96 complex transform of one coil, on one core. Ours includes the coil's multiplication. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class TransformBenchmark {
    private static final int NY = 232;
    private static final int NZ = 96;
    private static final int COILS = 16;

    private final Random random = new Random(1);
    private final ComplexArray image = Samples.complex(random, NY * NZ);
    private final ComplexArray result = ComplexArray.zeros(NY * NZ);
    private final float[] interleaved = Samples.gaussian(random, 2 * NY * NZ);
    private final float[] spectrum = new float[interleaved.length];
    private final ComplexMatrix samples = ComplexMatrix.zeros(NY * NZ, COILS);
    private final PlaneEncoder encoder = PlaneEncoder.of(Kernels.best(), NY, NZ);
    private final LineTable everyLine = lines(1);
    private final LineTable someLines = lines(0.15);
    private CoilPlane coils;
    private FloatFFT_2D library;

    private LineTable lines(double rate) {
        return new LineTable(
                Kernels.best(),
                NY,
                NZ,
                IntStream.range(0, NY * NZ)
                        .filter(_ -> random.nextDouble() < rate)
                        .toArray());
    }

    @Setup
    public void setUp() {
        ConcurrencyUtils.setNumberOfThreads(1);
        library = new FloatFFT_2D(NY, NZ);
        int[] end = new int[NY];
        Arrays.fill(end, NZ);
        coils = new CoilPlane(new int[NY], end, NZ, COILS, Kernels.best());
        Arrays.setAll(coils.packed, _ -> random.nextInt());
    }

    @Benchmark
    public float[] jtransforms() {
        System.arraycopy(interleaved, 0, spectrum, 0, spectrum.length);
        library.complexForward(spectrum);
        return spectrum;
    }

    @Benchmark
    @OperationsPerInvocation(COILS)
    public ComplexMatrix everyPoint() {
        encoder.forward(coils, everyLine, image, 0, samples);
        return samples;
    }

    /** As the iteration runs it: there and back, through 15 % of the points. */
    @Benchmark
    @OperationsPerInvocation(2 * COILS)
    public ComplexArray inTheNormalOperator() {
        encoder.addNormal(coils, someLines, image, 0, result, 0);
        return result;
    }
}
