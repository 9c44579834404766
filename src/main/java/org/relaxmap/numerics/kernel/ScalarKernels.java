package org.relaxmap.numerics.kernel;

import org.relaxmap.numerics.ComplexArray;

/** The kernels in plain Java: the fallback, and the specification of the vector ones. */
final class ScalarKernels extends Kernels {
    /** An off-diagonal entry this small beside its diagonal is left alone, which keeps clear of subnormal floats. */
    static final float NEGLIGIBLE = 1e-7f;

    /** Far below any signal, and its square is still a normal float. */
    static final float PHASELESS = 1e-15f;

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
    public void turn(int[] phase, int phaseAt, float sign, ComplexArray values, int from, int to) {
        for (int i = from; i < to; i++) {
            float cos = (phase[phaseAt + i - from] >> 16) * (1f / Short.MAX_VALUE);
            float sin = (phase[phaseAt + i - from] << 16 >> 16) * (sign / Short.MAX_VALUE);
            float re = values.re()[i];
            float im = values.im()[i];
            values.re()[i] = re * cos - im * sin;
            values.im()[i] = im * cos + re * sin;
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
