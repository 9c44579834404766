package org.relaxmap.engine.amp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relaxmap.numerics.Box;
import org.relaxmap.numerics.Wavelet;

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
        List<Wavelet.Band> bands = new ArrayList<>(List.of(wavelet.smoothestBand()));
        bands.addAll(wavelet.detailBands());
        Box box = wavelet.box();
        IntStream.Builder indices = IntStream.builder().add(0);
        // The first coefficient keeps the sample from being empty, however small the support.
        DoubleStream.Builder weights = DoubleStream.builder().add(1);
        for (Wavelet.Band band : bands) {
            double share = Math.min(1, Math.scalb((double) SAMPLES / supportVoxels, 2 * (band.level() - 1)));
            for (int i = 0; i < band.size().size(); i++) {
                int x = i / band.size().planeSize();
                int y = i / band.size().nz() % band.size().ny();
                int z = i % band.size().nz();
                int index = box.index(band.x() + x, band.y() + y, band.z() + z);
                double turns = index * GOLDEN_RATIO;
                int voxel = box.index(over(x, band, box.nx()), over(y, band, box.ny()), over(z, band, box.nz()));
                if (index > 0 && turns - Math.floor(turns) < share && support.test(voxel)) {
                    indices.add(index);
                    weights.add(1 / share);
                }
            }
        }
        return new CoefficientSample(indices.build().toArray(), weights.build().toArray());
    }

    private static int over(int coefficient, Wavelet.Band band, int voxels) {
        return Math.min((2 * coefficient + 1) << (band.level() - 1), voxels - 1);
    }
}
