package org.relaxmap.engine.amp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.numerics.Box;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Kernels;
import org.relaxmap.numerics.Wavelet;

/** The Laplace prior of each image's wavelet coefficients, with its estimated rate. Contrasts may run in parallel. */
final class LaplacePrior {
    private static final int SAMPLES = 40_000;

    private final Kernels kernels;
    private final double supportVoxels;
    private final double[] lambda;

    /** An even sample of the coefficients that lie over the support; empty space would inflate λ. */
    private final int[] sample;

    LaplacePrior(Kernels kernels, Wavelet wavelet, Support support, int contrasts) {
        this.kernels = kernels;
        supportVoxels = (double) support.voxels();
        lambda = new double[contrasts];
        List<Wavelet.Band> bands = new ArrayList<>(List.of(wavelet.smoothestBand()));
        bands.addAll(wavelet.detailBands());
        int stride = (int) (supportVoxels / SAMPLES) | 1;
        Box box = wavelet.box();
        IntStream.Builder chosen = IntStream.builder();
        int seen = 0;
        for (Wavelet.Band band : bands) {
            for (int i = 0; i < band.size().size(); i++) {
                int x = i / band.size().planeSize();
                int y = i / band.size().nz() % band.size().ny();
                int z = i % band.size().nz();
                int voxel = box.index(over(x, band, box.nx()), over(y, band, box.ny()), over(z, band, box.nz()));
                if ((seen == 0 || support.contains(voxel)) && seen++ % stride == 0) {
                    chosen.add(box.index(band.x() + x, band.y() + y, band.z() + z));
                }
            }
        }
        sample = chosen.build().toArray();
    }

    private static int over(int coefficient, Wavelet.Band band, int voxels) {
        return Math.min((2 * coefficient + 1) << (band.level() - 1), voxels - 1);
    }

    /** Starts λ from a first estimate's coefficients, and returns their variance. */
    double start(int contrast, ComplexArray coefficients) {
        int size = coefficients.re().length;
        double variance = (kernels.dot(coefficients.re(), 0, coefficients.re(), 0, size)
                        + kernels.dot(coefficients.im(), 0, coefficients.im(), 0, size))
                / supportVoxels;
        lambda[contrast] = variance > 0 ? Math.sqrt(2 / variance) : 1;
        return variance;
    }

    /** Updates λ, replaces noisy coefficients by the most probable ones, and returns the share that is not zero. */
    double shrink(int contrast, ComplexArray coefficients, double variance) {
        float[] magnitudes = new float[sample.length];
        for (int i = 0; i < sample.length; i++) {
            magnitudes[i] = coefficients.magnitude(sample[i]);
        }
        lambda[contrast] = LaplaceRate.update(lambda[contrast], magnitudes, variance);
        float threshold = (float) (lambda[contrast] * variance);
        return Math.min(1, kernels.softThreshold(coefficients, threshold, 0, coefficients.re().length) / supportVoxels);
    }

    List<Double> lambda() {
        return Arrays.stream(lambda).boxed().toList();
    }
}
