package org.relaxmap.engine.solver;

import java.util.List;
import java.util.SplittableRandom;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.wavelet.Wavelet;

/** How much of each wavelet band the scan measures: the mean diagonal of H AᴴA Hᵀ inside the support. */
final class BandCoverage {
    /** A band that no line touches still needs a finite noise level. */
    private static final double MIN_COVERAGE = 1e-3;

    private BandCoverage() {}

    /** From one random ±1 probe. Contrasts are sampled at the same density, so the first stands for all. */
    static double[] estimate(Problem problem, Wavelet wavelet, SplittableRandom random) {
        Encoding encoding = problem.encoding();
        Shape box = encoding.box();
        ComplexArray probe = ComplexArray.zeros(box.size());
        float[] signs = probe.re();
        encoding.support().forEachSpan((from, to) -> {
            for (int i = from; i < to; i++) {
                signs[i] = random.nextBoolean() ? 1 : -1;
            }
        });
        float[] seen = new float[box.size()];
        int size = box.planeSize();
        encoding.normal(
                new Images(box, List.of(probe)),
                (_, _, x, plane) -> System.arraycopy(plane.re(), 0, seen, x * size, size));
        Wavelet.Scratch scratch = wavelet.newScratch();
        wavelet.forward(signs, scratch);
        wavelet.forward(seen, scratch);
        List<Wavelet.Band> bands = wavelet.detailBands();
        return bands.stream()
                .mapToDouble(band -> {
                    double whole = dot(problem, band, signs, signs);
                    double kept = dot(problem, band, signs, seen);
                    return whole > 0 ? Math.clamp(kept / whole, MIN_COVERAGE, 1) : 1;
                })
                .toArray();
    }

    private static double dot(Problem problem, Wavelet.Band band, float[] a, float[] b) {
        double sum = 0;
        for (int x = 0; x < band.size().nx(); x++) {
            for (int y = 0; y < band.size().ny(); y++) {
                int at = band.index(x, y, 0);
                sum += problem.compute().kernels().dot(a, at, b, at, band.size().nz());
            }
        }
        return sum;
    }
}
