package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The direct transform of an odd number of contiguous points, one frequency at a time, so that unsampled frequencies
 * cost nothing. Points j and n − j are first folded into their sum and difference, which halves the multiplications.
 */
final class PrimeDft {
    private final int n;
    private final int half;

    /** [j][k][cos, sin] of 2π j k / n. */
    private final float[] waves;

    PrimeDft(int n) {
        this.n = n;
        half = n / 2;
        waves = new float[2 * n * n];
        for (int k = 0, at = 0; k < n; k++) {
            for (int j = 0; j < n; j++) {
                double angle = 2 * Math.PI * (j * k % n) / n;
                waves[at++] = (float) StrictMath.cos(angle);
                waves[at++] = (float) StrictMath.sin(angle);
            }
        }
    }

    void fold(float[] data, int base) {
        for (int low = base + POINT, high = base + (n - 1) * POINT; low < high; low += POINT, high -= POINT) {
            FloatVector lowRe = fromArray(F, data, low);
            FloatVector lowIm = fromArray(F, data, low + LANES);
            FloatVector highRe = fromArray(F, data, high);
            FloatVector highIm = fromArray(F, data, high + LANES);
            lowRe.add(highRe).intoArray(data, low);
            lowIm.add(highIm).intoArray(data, low + LANES);
            lowRe.sub(highRe).intoArray(data, high);
            lowIm.sub(highIm).intoArray(data, high + LANES);
        }
    }

    /** Writes one frequency of the folded points at {@code base} to the point at {@code to}. */
    void evaluate(float[] data, int base, int frequency, int to) {
        FloatVector sumRe = fromArray(F, data, base);
        FloatVector sumIm = fromArray(F, data, base + LANES);
        FloatVector gapRe = zero(F);
        FloatVector gapIm = zero(F);
        int w = 2 * (n * frequency + 1);
        for (int low = base + POINT, high = base + (n - 1) * POINT; low < high; low += POINT, high -= POINT, w += 2) {
            FloatVector cos = broadcast(F, waves[w]);
            FloatVector sin = broadcast(F, waves[w + 1]);
            sumRe = fromArray(F, data, low).fma(cos, sumRe);
            sumIm = fromArray(F, data, low + LANES).fma(cos, sumIm);
            gapRe = fromArray(F, data, high).fma(sin, gapRe);
            gapIm = fromArray(F, data, high + LANES).fma(sin, gapIm);
        }
        sumRe.add(gapIm).intoArray(data, to);
        sumIm.sub(gapRe).intoArray(data, to + LANES);
    }

    /**
     * The adjoint of folding and evaluating: sets the points at {@code base} from the samples at {@code from}, whose
     * frequencies are entries {@code first} up to {@code end}. Sums stay in registers, since stores are the bottleneck.
     */
    void synthesise(float[] data, int base, int[] frequencies, int first, int end, int from) {
        for (int j = 0; j <= half; j++) {
            FloatVector cosRe = zero(F), cosIm = zero(F), sinRe = zero(F), sinIm = zero(F);
            for (int i = first, at = from; i < end; i++, at += POINT) {
                int w = 2 * (j * n + frequencies[i]);
                FloatVector re = fromArray(F, data, at);
                FloatVector im = fromArray(F, data, at + LANES);
                FloatVector cos = broadcast(F, waves[w]);
                FloatVector sin = broadcast(F, waves[w + 1]);
                cosRe = re.fma(cos, cosRe);
                cosIm = im.fma(cos, cosIm);
                sinRe = re.fma(sin, sinRe);
                sinIm = im.fma(sin, sinIm);
            }
            int low = base + j * POINT;
            int high = j == 0 ? base : base + (n - j) * POINT;
            cosRe.sub(sinIm).intoArray(data, low);
            cosIm.add(sinRe).intoArray(data, low + LANES);
            cosRe.add(sinIm).intoArray(data, high);
            cosIm.sub(sinRe).intoArray(data, high + LANES);
        }
    }
}
