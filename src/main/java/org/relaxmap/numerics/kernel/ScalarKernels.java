package org.relaxmap.numerics.kernel;

import org.relaxmap.numerics.ComplexArray;

/** The kernels in plain Java: the fallback, and the specification of the vector ones. */
final class ScalarKernels extends Kernels {
    /** An off-diagonal entry this small beside its diagonal is left alone, which keeps clear of subnormal floats. */
    static final float NEGLIGIBLE = 1e-7f;

    /** Far below any signal, and its square is still a normal float. */
    static final float PHASELESS = 1e-15f;

    /** A run of zeros is packed in steps whose reciprocal is still finite. */
    private static final float MIN_STEP = 1e-30f;

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public double dot(float[] a, int aAt, float[] b, int bAt, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (double) a[aAt + i] * b[bAt + i];
        }
        return sum;
    }

    @Override
    public void combine(
            float alpha, float[] a, int aAt, float beta, float[] b, int bAt, float[] target, int to, int length) {
        for (int i = 0; i < length; i++) {
            target[to + i] = alpha * a[aAt + i] + beta * b[bAt + i];
        }
    }

    @Override
    public void magnitudes(ComplexArray values, int at, float[] target, int to, int length) {
        for (int i = 0; i < length; i++) {
            target[to + i] = values.magnitude(at + i);
        }
    }

    @Override
    public void rescale(float[] values, int at, float[] wanted, float[] current, int length) {
        rescaleFrom(0, values, at, wanted, current, length);
    }

    static void rescaleFrom(int first, float[] values, int at, float[] wanted, float[] current, int length) {
        for (int i = first; i < length; i++) {
            values[at + i] *= wanted[i] / (current[i] + PHASELESS);
        }
    }

    @Override
    public void normalise(ComplexArray values, int from, int to) {
        for (int i = from; i < to; i++) {
            values.re()[i] += PHASELESS;
            float scale = 1 / Math.max(values.magnitude(i), PHASELESS);
            values.re()[i] *= scale;
            values.im()[i] *= scale;
        }
    }

    @Override
    public void quarterTangents(ComplexArray values, int from, int to) {
        for (int i = from; i < to; i++) {
            values.re()[i] = (float) StrictMath.tan(StrictMath.atan2(values.im()[i], values.re()[i] + PHASELESS) / 4);
        }
    }

    @Override
    public void turn(float[] tangents, float sign, ComplexArray values, int from, int to) {
        turnFrom(0, tangents, sign, values, from, to);
    }

    static void turnFrom(int first, float[] tangents, float sign, ComplexArray values, int from, int to) {
        for (int i = from + first; i < to; i++) {
            float tangent = tangents[i - from];
            float halfCos = 2 / (1 + tangent * tangent) - 1;
            float halfSin = tangent * (halfCos + 1);
            float cos = halfCos * halfCos - halfSin * halfSin;
            float sin = 2 * sign * halfSin * halfCos;
            float re = values.re()[i];
            float im = values.im()[i];
            values.re()[i] = re * cos - im * sin;
            values.im()[i] = im * cos + re * sin;
        }
    }

    @Override
    public float pack(float[] values, int at, int length, int[] packed, int to) {
        float step = step(0, values, at, at + length);
        packFrom(0, values, at, length, packed, to, 1 / step);
        return step;
    }

    /** Of a run, and of a value as large as {@code largest}. It is not finite if a value is not. */
    static float step(float largest, float[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, Math.abs(values[i]));
        }
        return Math.max(largest / Short.MAX_VALUE, MIN_STEP);
    }

    static void packFrom(int first, float[] values, int at, int length, int[] packed, int to, float scale) {
        int half = length / 2;
        for (int i = first; i < half; i++) {
            packed[to + i] = (int) Math.rint(scale * values[at + half + i]) << 16
                    | ((int) Math.rint(scale * values[at + i]) & 0xFFFF);
        }
        if (length % 2 == 1) {
            packed[to + half] = (int) Math.rint(scale * values[at + length - 1]);
        }
    }

    @Override
    public void unpack(int[] packed, int from, float step, float[] values, int at, int length) {
        unpackFrom(0, packed, from, step, values, at, length);
    }

    static void unpackFrom(int first, int[] packed, int from, float step, float[] values, int at, int length) {
        int half = length / 2;
        for (int i = first; i < half; i++) {
            values[at + i] = step * (short) packed[from + i];
            values[at + half + i] = step * (packed[from + i] >> 16);
        }
        if (length % 2 == 1) {
            values[at + length - 1] = step * packed[from + half];
        }
    }

    @Override
    public void absolute(float[] source, int from, float[] target, int to, Runs runs) {
        for (int run = 0; run < runs.count(); run++, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int i = 0; i < runs.length(); i++) {
                target[to + i] = Math.abs(source[from + i]);
            }
        }
    }

    @Override
    public void softThreshold(LocalThresholds thresholds, int from, float[] target, int to, Runs runs) {
        softThresholdFrom(0, thresholds, from, target, to, runs);
    }

    static void softThresholdFrom(int first, LocalThresholds thresholds, int from, float[] target, int to, Runs runs) {
        for (int run = 0; run < runs.count(); run++, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int i = first; i < runs.length(); i++) {
                float threshold = thresholds.at(from + i);
                float value = target[to + i];
                target[to + i] = Math.abs(value) <= threshold ? 0 : value - Math.copySign(threshold, value);
            }
        }
    }

    @Override
    public int softThreshold(ComplexArray values, float threshold, int from, int to) {
        int left = 0;
        for (int i = from; i < to; i++) {
            float magnitude = values.magnitude(i);
            float factor = magnitude > threshold ? 1 - threshold / magnitude : 0;
            values.re()[i] *= factor;
            values.im()[i] *= factor;
            left += magnitude > threshold ? 1 : 0;
        }
        return left;
    }

    @Override
    public void filter(float[] source, int from, Taps taps, float[] target, int to, Runs runs) {
        int[] offsets = taps.offsets();
        float[] weights = taps.weights();
        for (int run = 0; run < runs.count(); run++, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int i = 0; i < runs.length(); i++) {
                float sum = 0;
                for (int t = 0; t < offsets.length; t++) {
                    sum += weights[t] * source[from + offsets[t] + i];
                }
                target[to + i] = sum;
            }
        }
    }

    @Override
    public void multiply(ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c) {
        float sign = conjugate ? -1 : 1;
        for (int row = 0; row < c.rows(); row++) {
            for (int column = 0; column < c.columns(); column++) {
                float re = 0;
                float im = 0;
                for (int k = 0; k < a.columns(); k++) {
                    re += a.re(row, k) * b.re(k, column) - sign * a.im(row, k) * b.im(k, column);
                    im += a.re(row, k) * b.im(k, column) + sign * a.im(row, k) * b.re(k, column);
                }
                c.set(row, column, re, im);
            }
        }
    }

    @Override
    public void addEntrywise(
            float weight, ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c, int length) {
        addEntrywiseFrom(0, weight, a, conjugate, b, c, length);
    }

    static void addEntrywiseFrom(
            int first, float weight, ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c, int length) {
        for (int i = first; i < length; i++) {
            float re = weight * a.re(0, i);
            float im = (conjugate ? -weight : weight) * a.im(0, i);
            c.set(0, i, c.re(0, i) + re * b.re(0, i) - im * b.im(0, i), c.im(0, i) + re * b.im(0, i) + im * b.re(0, i));
        }
    }

    @Override
    public void deinterleave(float[] source, int from, float[] target, int even, int odd, Runs runs) {
        for (int run = 0, at = 0; run < runs.count(); run++, from += runs.sourceStride(), at += runs.targetStride()) {
            for (int i = 0; i < runs.length(); i++) {
                target[even + at + i] = source[from + 2 * i];
                target[odd + at + i] = source[from + 2 * i + 1];
            }
        }
    }

    @Override
    public void interleave(float[] source, int even, int odd, float[] target, int to, Runs runs) {
        for (int run = 0, at = 0; run < runs.count(); run++, at += runs.sourceStride(), to += runs.targetStride()) {
            for (int i = 0; i < runs.length(); i++) {
                target[to + 2 * i] = source[even + at + i];
                target[to + 2 * i + 1] = source[odd + at + i];
            }
        }
    }

    @Override
    public void multiply(LaneMatrix a, LaneMatrix b, LaneMatrix c) {
        for (int row = 0; row < c.rows(); row++) {
            for (int column = 0; column < c.columns(); column++) {
                float sum = 0;
                for (int k = 0; k < a.columns(); k++) {
                    sum += a.data()[a.index(row, k)] * b.data()[b.index(k, column)];
                }
                c.data()[c.index(row, column)] = sum;
            }
        }
    }

    @Override
    public void addSquares(float[] values, int at, float[] sums) {
        addSquaresFrom(0, values, at, sums);
    }

    static void addSquaresFrom(int first, float[] values, int at, float[] sums) {
        for (int i = first; i < sums.length; i++) {
            sums[i] += values[at + i] * values[at + i];
        }
    }

    @Override
    public void shrink(float[] values, int at, float[] energies, float[] scales, float noise, float spread) {
        for (int i = 0; i < scales.length; i++) {
            float half = energies[0] * scales[i] / 2;
            float prior = half + (float) Math.sqrt(half * (half + 2 * spread));
            values[at + i] *= prior / (prior + noise);
        }
    }

    @Override
    public void rotate(LaneMatrix symmetric, LaneMatrix basis, JacobiRound round, float[] turns) {
        for (int i = 0; i < round.rows().length; i += 2) {
            rotate(symmetric, basis, round.rows()[i], round.rows()[i + 1]);
        }
    }

    private static void rotate(LaneMatrix symmetric, LaneMatrix basis, int p, int q) {
        float[] matrix = symmetric.data();
        float pp = matrix[symmetric.index(p, p)];
        float qq = matrix[symmetric.index(q, q)];
        float pq = matrix[symmetric.index(p, q)];
        if (!(Math.abs(pq) > NEGLIGIBLE * Math.abs(pp + qq))) {
            return;
        }
        float ratio = (qq - pp) / (2 * pq);
        float tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + (float) Math.sqrt(ratio * ratio + 1));
        float cos = 1 / (float) Math.sqrt(tan * tan + 1);
        for (int k = 0; k < symmetric.rows(); k++) {
            rotatePair(basis.data(), basis.index(p, k), basis.index(q, k), cos, tan * cos);
            if (k != p && k != q) {
                rotatePair(matrix, symmetric.upper(p, k), symmetric.upper(q, k), cos, tan * cos);
            }
        }
        matrix[symmetric.index(p, p)] = pp - tan * pq;
        matrix[symmetric.index(q, q)] = qq + tan * pq;
        matrix[symmetric.index(p, q)] = 0;
    }

    private static void rotatePair(float[] values, int first, int second, float cos, float sin) {
        float u = values[first];
        float v = values[second];
        values[first] = cos * u - sin * v;
        values[second] = sin * u + cos * v;
    }
}
