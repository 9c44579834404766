package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/**
 * The direct transform of an odd number of contiguous points, frequency by frequency, so that unsampled frequencies
 * cost nothing. Points j and n − j are first folded into their sum and difference, which halves the multiplications.
 */
final class PrimeDft {
    private final int n;

    /** For each frequency its first half of {@link #waves(int)}; then zeros, for a sample that is not there. */
    private final float[][] waves;

    PrimeDft(int n) {
        this.n = n;
        float[] all = Arrays.copyOf(waves(n), 2 * n * (n + 1));
        waves = new float[n + 1][];
        Arrays.setAll(waves, k -> Arrays.copyOfRange(all, 2 * n * k, 2 * n * k + n + 1));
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

    /** Where point j lies among the n: each is followed by its mirror image. */
    static int position(int j, int n) {
        return j == 0 ? 0 : 2 * j < n ? 2 * j - 1 : 2 * (n - j);
    }

    /** Replaces each pair of the points at {@code base} by its sum and difference. */
    void fold(float[] data, int base) {
        for (int at = base + POINT, end = base + n * POINT; at < end; at += 2 * POINT) {
            FloatVector lowRe = fromArray(F, data, at);
            FloatVector lowIm = fromArray(F, data, at + LANES);
            FloatVector highRe = fromArray(F, data, at + POINT);
            FloatVector highIm = fromArray(F, data, at + POINT + LANES);
            lowRe.add(highRe).intoArray(data, at);
            lowIm.add(highIm).intoArray(data, at + LANES);
            lowRe.sub(highRe).intoArray(data, at + POINT);
            lowIm.sub(highIm).intoArray(data, at + POINT + LANES);
        }
    }

    /** Writes two frequencies of the folded points at {@code base} to the two points at {@code to}. They share the loads. */
    void evaluate(float[] data, int base, int first, int second, int to) {
        float[] waves0 = waves[first];
        float[] waves1 = waves[second];
        FloatVector sumRe0 = fromArray(F, data, base), sumRe1 = sumRe0;
        FloatVector sumIm0 = fromArray(F, data, base + LANES), sumIm1 = sumIm0;
        FloatVector gapRe0 = zero(F), gapIm0 = zero(F), gapRe1 = zero(F), gapIm1 = zero(F);
        for (int w = 2; w < waves0.length; w += 2) {
            int at = base + w * POINT;
            FloatVector re = fromArray(F, data, at - POINT);
            FloatVector im = fromArray(F, data, at - LANES);
            FloatVector wave = broadcast(F, waves0[w]);
            sumRe0 = re.fma(wave, sumRe0);
            sumIm0 = im.fma(wave, sumIm0);
            wave = broadcast(F, waves1[w]);
            sumRe1 = re.fma(wave, sumRe1);
            sumIm1 = im.fma(wave, sumIm1);
            re = fromArray(F, data, at);
            im = fromArray(F, data, at + LANES);
            wave = broadcast(F, waves0[w + 1]);
            gapRe0 = re.fma(wave, gapRe0);
            gapIm0 = im.fma(wave, gapIm0);
            wave = broadcast(F, waves1[w + 1]);
            gapRe1 = re.fma(wave, gapRe1);
            gapIm1 = im.fma(wave, gapIm1);
        }
        sumRe0.add(gapIm0).intoArray(data, to);
        sumIm0.sub(gapRe0).intoArray(data, to + LANES);
        sumRe1.add(gapIm1).intoArray(data, to + POINT);
        sumIm1.sub(gapRe1).intoArray(data, to + POINT + LANES);
    }

    /**
     * The adjoint of evaluating: sets the points at {@code base} from the samples at {@code from}, whose
     * frequencies are entries {@code first} up to {@code end}. The three points after the samples must be finite.
     */
    void synthesise(float[] data, int base, int[] frequencies, int first, int end, int from) {
        for (int i = first; i < end; i += 4) {
            synthesiseFour(
                    data,
                    base,
                    from + (i - first) * POINT,
                    i > first,
                    waves[frequencies[i]],
                    waves[i + 1 < end ? frequencies[i + 1] : n],
                    waves[i + 2 < end ? frequencies[i + 2] : n],
                    waves[i + 3 < end ? frequencies[i + 3] : n]);
        }
    }

    /** Four samples and their sums fill the sixteen registers of the narrower processors. */
    private void synthesiseFour(
            float[] data, int base, int from, boolean add, float[] w0, float[] w1, float[] w2, float[] w3) {
        FloatVector re0 = fromArray(F, data, from), im0 = fromArray(F, data, from + LANES);
        FloatVector re1 = fromArray(F, data, from + POINT), im1 = fromArray(F, data, from + POINT + LANES);
        FloatVector re2 = fromArray(F, data, from + 2 * POINT), im2 = fromArray(F, data, from + 2 * POINT + LANES);
        FloatVector re3 = fromArray(F, data, from + 3 * POINT), im3 = fromArray(F, data, from + 3 * POINT + LANES);
        FloatVector totalRe =
                re3.fma(broadcast(F, w3[0]), re2.fma(broadcast(F, w2[0]), re1.fma(broadcast(F, w1[0]), re0)));
        FloatVector totalIm =
                im3.fma(broadcast(F, w3[0]), im2.fma(broadcast(F, w2[0]), im1.fma(broadcast(F, w1[0]), im0)));
        if (add) {
            totalRe = totalRe.add(fromArray(F, data, base));
            totalIm = totalIm.add(fromArray(F, data, base + LANES));
        }
        totalRe.intoArray(data, base);
        totalIm.intoArray(data, base + LANES);
        for (int w = 2; w < w0.length; w += 2) {
            FloatVector wave = broadcast(F, w0[w]);
            FloatVector cosRe = re0.mul(wave);
            FloatVector cosIm = im0.mul(wave);
            wave = broadcast(F, w1[w]);
            cosRe = re1.fma(wave, cosRe);
            cosIm = im1.fma(wave, cosIm);
            wave = broadcast(F, w2[w]);
            cosRe = re2.fma(wave, cosRe);
            cosIm = im2.fma(wave, cosIm);
            wave = broadcast(F, w3[w]);
            cosRe = re3.fma(wave, cosRe);
            cosIm = im3.fma(wave, cosIm);
            wave = broadcast(F, w0[w + 1]);
            FloatVector sinRe = re0.mul(wave);
            FloatVector sinIm = im0.mul(wave);
            wave = broadcast(F, w1[w + 1]);
            sinRe = re1.fma(wave, sinRe);
            sinIm = im1.fma(wave, sinIm);
            wave = broadcast(F, w2[w + 1]);
            sinRe = re2.fma(wave, sinRe);
            sinIm = im2.fma(wave, sinIm);
            wave = broadcast(F, w3[w + 1]);
            sinRe = re3.fma(wave, sinRe);
            sinIm = im3.fma(wave, sinIm);
            int high = base + w * POINT;
            int low = high - POINT;
            if (add) {
                cosRe.sub(sinIm).add(fromArray(F, data, low)).intoArray(data, low);
                cosRe.add(sinIm).add(fromArray(F, data, high)).intoArray(data, high);
                cosIm.add(sinRe).add(fromArray(F, data, low + LANES)).intoArray(data, low + LANES);
                cosIm.sub(sinRe).add(fromArray(F, data, high + LANES)).intoArray(data, high + LANES);
            } else {
                cosRe.sub(sinIm).intoArray(data, low);
                cosRe.add(sinIm).intoArray(data, high);
                cosIm.add(sinRe).intoArray(data, low + LANES);
                cosIm.sub(sinRe).intoArray(data, high + LANES);
            }
        }
    }
}
