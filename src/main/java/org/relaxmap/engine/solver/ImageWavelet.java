package org.relaxmap.engine.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.wavelet.Wavelet;

/** The paper's transform H of complex images, db6 in four levels, in place and with scratch space for each worker. */
public final class ImageWavelet {
    private static final int ORDER = 6;
    private static final int LEVELS = 4;

    private final Wavelet wavelet;
    private final Support support;
    private final List<Wavelet.Scratch> scratch;

    public ImageWavelet(Problem problem, @Nullable Integer order) {
        wavelet = of(problem, order);
        support = problem.encoding().support();
        scratch = problem.compute().perWorker(wavelet::newScratch);
    }

    public static Wavelet of(Problem problem, @Nullable Integer order) {
        return new Wavelet(
                problem.compute().kernels(), problem.encoding().box(), order == null ? ORDER : order, LEVELS, 0);
    }

    public Wavelet real() {
        return wavelet;
    }

    public void forward(int worker, ComplexArray image) {
        wavelet.forward(image.re(), scratch.get(worker));
        wavelet.forward(image.im(), scratch.get(worker));
    }

    /** Leaves the image zero outside the support. */
    public void inverse(int worker, ComplexArray coefficients) {
        for (int part = 0; part < 2; part++) {
            wavelet.inverse(coefficients.part(part), scratch.get(worker));
            support.clearOutside(coefficients.part(part));
        }
    }
}
