package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The direct transform of an odd number of contiguous points, frequency by frequency, so that unsampled frequencies
 * cost nothing. Points j and n − j are first folded into their sum and difference, which halves the multiplications.
 */
final class PrimeDft {
    private final int n;
    private final int half;
    private final float[] waves;

    PrimeDft(int n) {
        this.n = n;
        half = n / 2;
        waves = waves(n);
    }

    /** [j][k][cos, sin] of 2π j k / n. */
    static float[] waves(int n) {
        float[] waves = new float[2 * n * n];
        for (int k = 0, at = 0; k < n; k++) {
            for (int j = 0; j < n; j++) {
                double angle = 2 * Math.PI * (j * k % n) / n;
                waves[at++] = (float) StrictMath.cos(angle);
                waves[at++] = (float) StrictMath.sin(angle);
            }
        }
        return waves;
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

    /** Writes two frequencies of the folded points at {@code base} to the two points at {@code to}. They share the loads. */
    void evaluate(float[] data, int base, int first, int second, int to) {
        FloatVector sumRe0 = fromArray(F, data, base), sumRe1 = sumRe0;
        FloatVector sumIm0 = fromArray(F, data, base + LANES), sumIm1 = sumIm0;
        FloatVector gapRe0 = zero(F), gapIm0 = zero(F), gapRe1 = zero(F), gapIm1 = zero(F);
        int w0 = 2 * (n * first + 1);
        int w1 = 2 * (n * second + 1);
        for (int low = base + POINT, high = base + (n - 1) * POINT; low < high; low += POINT, high -= POINT) {
            FloatVector re = fromArray(F, data, low);
            FloatVector im = fromArray(F, data, low + LANES);
            FloatVector wave = broadcast(F, waves[w0++]);
            sumRe0 = re.fma(wave, sumRe0);
            sumIm0 = im.fma(wave, sumIm0);
            wave = broadcast(F, waves[w1++]);
            sumRe1 = re.fma(wave, sumRe1);
            sumIm1 = im.fma(wave, sumIm1);
            re = fromArray(F, data, high);
            im = fromArray(F, data, high + LANES);
            wave = broadcast(F, waves[w0++]);
            gapRe0 = re.fma(wave, gapRe0);
            gapIm0 = im.fma(wave, gapIm0);
            wave = broadcast(F, waves[w1++]);
            gapRe1 = re.fma(wave, gapRe1);
            gapIm1 = im.fma(wave, gapIm1);
        }
        sumRe0.add(gapIm0).intoArray(data, to);
        sumIm0.sub(gapRe0).intoArray(data, to + LANES);
        sumRe1.add(gapIm1).intoArray(data, to + POINT);
        sumIm1.sub(gapRe1).intoArray(data, to + POINT + LANES);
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
