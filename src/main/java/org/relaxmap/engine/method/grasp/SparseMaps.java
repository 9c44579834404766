package org.relaxmap.engine.method.grasp;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.wavelet.Wavelet;

/** The PD, T1, T2* and any saturation maps as one vector of wavelet coefficients, each map in units of its typical value. */
final class SparseMaps {
    /** The share of each map's coefficients that may differ from zero. */
    private static final double[] SPARSITY = {0.2, 0.3, 0.3, 0.3};

    private final Compute compute;
    private final Wavelet wavelet;
    private final double[] typical;
    private final int size;
    private final float[][] space;
    private final List<Wavelet.Scratch> scratch;

    SparseMaps(Compute compute, Wavelet wavelet, double[] typical) {
        this.compute = compute;
        this.wavelet = wavelet;
        this.typical = typical.clone();
        size = wavelet.box().size();
        space = new float[typical.length][size];
        scratch = compute.perWorker(wavelet::newScratch);
    }

    void fromMaps(float[][] maps, float[] coefficients) {
        analyse(maps, coefficients, -1);
    }

    /** The adjoint of {@link #toMaps}. */
    void fromGradient(float[][] gradient, float[] coefficients) {
        analyse(gradient, coefficients, 1);
    }

    private void analyse(float[][] maps, float[] coefficients, int power) {
        compute.parallel().forEach(maps.length, (worker, k) -> {
            System.arraycopy(maps[k], 0, space[k], 0, size);
            wavelet.forward(space[k], scratch.get(worker));
            float scale = (float) Math.pow(typical[k], power);
            compute.kernels().combine(scale, space[k], 0, 0, space[k], 0, coefficients, k * size, size);
        });
    }

    void toMaps(float[] coefficients, float[][] maps) {
        compute.parallel().forEach(maps.length, (worker, k) -> {
            compute.kernels().combine((float) typical[k], coefficients, k * size, 0, coefficients, 0, maps[k], 0, size);
            wavelet.inverse(maps[k], scratch.get(worker));
        });
    }

    /** Marks the entries that are, in their map, among the largest {@code multiple} × its allowed number. */
    boolean[] largest(float[] coefficients, int multiple) {
        boolean[] marked = new boolean[coefficients.length];
        compute.parallel().forEach(typical.length, k -> {
            float[] sorted = space[k];
            for (int i = 0; i < size; i++) {
                sorted[i] = Math.abs(coefficients[k * size + i]);
            }
            Arrays.sort(sorted);
            float bar = sorted[size - 1 - (int) (multiple * SPARSITY[k] * size)];
            for (int i = k * size; i < (k + 1) * size; i++) {
                marked[i] = Math.abs(coefficients[i]) > bar;
            }
        });
        return marked;
    }

    void prune(float[] coefficients) {
        keep(coefficients, largest(coefficients, 1));
    }

    static void keep(float[] values, boolean[] marked) {
        for (int i = 0; i < values.length; i++) {
            values[i] = marked[i] ? values[i] : 0;
        }
    }
}
