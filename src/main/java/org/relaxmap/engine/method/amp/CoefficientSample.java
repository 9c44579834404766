package org.relaxmap.engine.method.amp;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * A sample of the wavelet coefficients that lie over the support; empty space would inflate λ. Coarse levels hold few
 * but large coefficients, so they are sampled more densely. A coefficient's own index decides whether it is taken, so a
 * voxel more or less of support does not draw another sample.
 *
 * @param weights how many coefficients each one stands for
 */
record CoefficientSample(int[] indices, double[] weights) {
    /** About this many from the finest level, and half as many from each next one. */
    private static final int SAMPLES = 30_000;

    /** Its multiples' fractions spread more evenly than any other number's. */
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    static CoefficientSample of(Wavelet wavelet, IntPredicate support, long supportVoxels) {
        return of(wavelet.box(), wavelet.bands(), 0, support, supportVoxels);
    }

    /** Leaves out the smoothest band. */
    static CoefficientSample ofDetails(Wavelet wavelet, IntPredicate support, long supportVoxels) {
        return of(wavelet.box(), wavelet.detailBands(), wavelet.box().size() - 1, support, supportVoxels);
    }

    /** The coefficient at {@code always} keeps the sample from being empty, however small the support. */
    private static CoefficientSample of(
            Shape box, List<Wavelet.Band> bands, int always, IntPredicate support, long supportVoxels) {
        IntStream.Builder indices = IntStream.builder().add(always);
        DoubleStream.Builder weights = DoubleStream.builder().add(1);
        for (Wavelet.Band band : bands) {
            double share = Math.min(1, Math.scalb((double) SAMPLES / supportVoxels, 2 * (band.level() - 1)));
            for (int row = 0; row < band.size().nx() * band.size().ny(); row++) {
                int x = row / band.size().ny();
                int y = row % band.size().ny();
                int rowVoxel = box.indexZFastest(over(x, band, box.nx()), over(y, band, box.ny()), 0);
                for (int z = 0, index = band.index(x, y, 0); z < band.size().nz(); z++, index++) {
                    double turns = index * GOLDEN_RATIO;
                    if (index != always
                            && turns - Math.floor(turns) < share
                            && support.test(rowVoxel + over(z, band, box.nz()))) {
                        indices.add(index);
                        weights.add(1 / share);
                    }
                }
            }
        }
        return new CoefficientSample(indices.build().toArray(), weights.build().toArray());
    }

    /** Estimates a function's mean over the coefficients that the sample stands for. */
    double mean(float[] coefficients, DoubleUnaryOperator function) {
        double sum = 0;
        double count = 0;
        for (int i = 0; i < indices.length; i++) {
            sum += weights[i] * function.applyAsDouble(coefficients[indices[i]]);
            count += weights[i];
        }
        return sum / count;
    }

    private static int over(int coefficient, Wavelet.Band band, int voxels) {
        return Math.min((2 * coefficient + 1) << (band.level() - 1), voxels - 1);
    }
}
