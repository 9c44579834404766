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

    /** [frequency][j − 1][cos, sin] of 2π j frequency / n. */
    private final float[] waves;

    PrimeDft(int n) {
        this.n = n;
        half = n / 2;
        waves = new float[n * half * 2];
        for (int k = 0, at = 0; k < n; k++) {
            for (int j = 1; j <= half; j++) {
                double angle = 2 * Math.PI * (j * k % n) / n;
                waves[at++] = (float) StrictMath.cos(angle);
                waves[at++] = (float) StrictMath.sin(angle);
            }
        }
    }

    /** Its own adjoint. */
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
        int w = 2 * half * frequency;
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

    /** The adjoint of {@link #evaluate}, added to the folded points. */
    void spread(float[] data, int base, int frequency, int from) {
        FloatVector re = fromArray(F, data, from);
        FloatVector im = fromArray(F, data, from + LANES);
        FloatVector minusIm = im.neg();
        fromArray(F, data, base).add(re).intoArray(data, base);
        fromArray(F, data, base + LANES).add(im).intoArray(data, base + LANES);
        int w = 2 * half * frequency;
        for (int low = base + POINT, high = base + (n - 1) * POINT; low < high; low += POINT, high -= POINT, w += 2) {
            FloatVector cos = broadcast(F, waves[w]);
            FloatVector sin = broadcast(F, waves[w + 1]);
            re.fma(cos, fromArray(F, data, low)).intoArray(data, low);
            im.fma(cos, fromArray(F, data, low + LANES)).intoArray(data, low + LANES);
            minusIm.fma(sin, fromArray(F, data, high)).intoArray(data, high);
            re.fma(sin, fromArray(F, data, high + LANES)).intoArray(data, high + LANES);
        }
    }
}
