package org.relaxmap.engine.survey;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * How each line's samples y compare with their prediction p, summed over coils and planes.
 *
 * @param samples how many of unit noise each line has
 * @param inPhase the real part of Σ conj(p) y
 * @param quadrature its imaginary part
 * @param predicted Σ |p|²
 * @param measured Σ |y|²
 */
public record LineFit(int samples, double[] inPhase, double[] quadrature, double[] predicted, double[] measured) {
    public static LineFit zeros(int samples, int lines) {
        return new LineFit(samples, new double[lines], new double[lines], new double[lines], new double[lines]);
    }

    public int lines() {
        return inPhase.length;
    }

    /** Of each line's Σ conj(p) y. */
    public double[] sizes() {
        return IntStream.range(0, lines())
                .mapToDouble(i -> Math.hypot(inPhase[i], quadrature[i]))
                .toArray();
    }

    /** Σ |y − p|². */
    public double residual(int line) {
        return Math.max(0, measured[line] - 2 * inPhase[line] + predicted[line]);
    }

    /** Adds the rows of {@code y}, with as many of {@code p}. */
    public void add(ComplexMatrix p, ComplexMatrix y) {
        int width = y.columns();
        float[] ps = p.data();
        float[] ys = y.data();
        for (int row = 0; row < y.rows(); row++) {
            int atP = p.index(row, 0);
            int atY = y.index(row, 0);
            float re = 0;
            float im = 0;
            float pp = 0;
            float yy = 0;
            for (int c = 0; c < width; c++) {
                float pRe = ps[atP + c];
                float pIm = ps[atP + width + c];
                float yRe = ys[atY + c];
                float yIm = ys[atY + width + c];
                re += pRe * yRe + pIm * yIm;
                im += pRe * yIm - pIm * yRe;
                pp += pRe * pRe + pIm * pIm;
                yy += yRe * yRe + yIm * yIm;
            }
            inPhase[row] += re;
            quadrature[row] += im;
            predicted[row] += pp;
            measured[row] += yy;
        }
    }

    /** Of the shares of one fit, in the order given, so that rounding does not depend on the threads. */
    public static LineFit sum(List<LineFit> parts) {
        int lines = parts.getFirst().lines();
        LineFit sum = zeros(parts.getFirst().samples, lines);
        for (LineFit part : parts) {
            for (int i = 0; i < lines; i++) {
                sum.inPhase[i] += part.inPhase[i];
                sum.quadrature[i] += part.quadrature[i];
                sum.predicted[i] += part.predicted[i];
                sum.measured[i] += part.measured[i];
            }
        }
        return sum;
    }
}
