package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_1;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** Filters along runs of at least one vector. A run's last vector overlaps the one before instead of leaving a tail. */
final class VectorFilters {
    private static final VectorShuffle<Float> EVENS = VectorShuffle.fromOp(F, lane -> 2 * lane % LANES);
    private static final VectorShuffle<Float> ODDS = VectorShuffle.fromOp(F, lane -> 2 * lane % LANES + 1);
    private static final VectorShuffle<Float> LOWER_TWICE = VectorShuffle.fromOp(F, lane -> lane / 2);
    private static final VectorShuffle<Float> UPPER_TWICE = VectorShuffle.fromOp(F, lane -> (LANES + lane) / 2);
    private static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(F, -1L << (LANES / 2));

    private VectorFilters() {}

    static void anyTaps(float[] source, int from, Taps taps, float[] target, int to, Runs runs) {
        int[] offsets = taps.offsets();
        float[] weights = taps.weights();
        int last = runs.length() - LANES;
        for (int run = runs.count(); run > 0; run--, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int next = 0; next < last + LANES; next += 2 * LANES) {
                int i = Math.min(next, last);
                int j = Math.min(next + LANES, last);
                FloatVector first = zero(F);
                FloatVector second = zero(F);
                for (int t = 0; t < offsets.length; t++) {
                    FloatVector weight = broadcast(F, weights[t]);
                    int at = from + offsets[t];
                    first = fromArray(F, source, at + i).fma(weight, first);
                    second = fromArray(F, source, at + j).fma(weight, second);
                }
                first.intoArray(target, to + i);
                second.intoArray(target, to + j);
            }
        }
    }

    /** For runs of at least four vectors. Neighbouring vectors share their weights and their bounds checks. */
    static void anyTapsOnLongRuns(float[] source, int from, Taps taps, float[] target, int to, Runs runs) {
        int[] offsets = taps.offsets();
        float[] weights = taps.weights();
        int last = runs.length() - 4 * LANES;
        for (int run = runs.count(); run > 0; run--, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int next = 0; next < runs.length(); next += 4 * LANES) {
                int i = Math.min(next, last);
                FloatVector sum0 = zero(F), sum1 = zero(F), sum2 = zero(F), sum3 = zero(F);
                for (int t = 0; t < offsets.length; t++) {
                    FloatVector weight = broadcast(F, weights[t]);
                    int at = from + i + offsets[t];
                    sum0 = fromArray(F, source, at).fma(weight, sum0);
                    sum3 = fromArray(F, source, at + 3 * LANES).fma(weight, sum3);
                    sum1 = fromArray(F, source, at + LANES).fma(weight, sum1);
                    sum2 = fromArray(F, source, at + 2 * LANES).fma(weight, sum2);
                }
                sum0.intoArray(target, to + i);
                sum3.intoArray(target, to + i + 3 * LANES);
                sum1.intoArray(target, to + i + LANES);
                sum2.intoArray(target, to + i + 2 * LANES);
            }
        }
    }

    static void fourTaps(float[] source, int from, Taps taps, float[] target, int to, Runs runs) {
        FloatVector w0 = broadcast(F, taps.weights()[0]);
        FloatVector w1 = broadcast(F, taps.weights()[1]);
        FloatVector w2 = broadcast(F, taps.weights()[2]);
        FloatVector w3 = broadcast(F, taps.weights()[3]);
        int at0 = taps.offsets()[0];
        int at1 = taps.offsets()[1];
        int at2 = taps.offsets()[2];
        int at3 = taps.offsets()[3];
        int last = runs.length() - LANES;
        for (int run = runs.count(); run > 0; run--, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int next = 0; next < last + LANES; next += LANES) {
                int i = Math.min(next, last);
                FloatVector sum = fromArray(F, source, from + i + at0).mul(w0);
                sum = fromArray(F, source, from + i + at1).fma(w1, sum);
                sum = fromArray(F, source, from + i + at2).fma(w2, sum);
                fromArray(F, source, from + i + at3).fma(w3, sum).intoArray(target, to + i);
            }
        }
    }

    static void absolute(float[] source, int from, float[] target, int to, Runs runs) {
        int last = runs.length() - LANES;
        for (int run = runs.count(); run > 0; run--, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int next = 0; next < last + LANES; next += LANES) {
                int i = Math.min(next, last);
                fromArray(F, source, from + i).abs().intoArray(target, to + i);
            }
        }
    }

    static void deinterleave(float[] source, int from, float[] target, int even, int odd, Runs runs) {
        int last = runs.length() - LANES;
        for (int run = 0, at = 0; run < runs.count(); run++, from += runs.sourceStride(), at += runs.targetStride()) {
            for (int next = 0; next < last + LANES; next += LANES) {
                int i = Math.min(next, last);
                FloatVector low = fromArray(F, source, from + 2 * i);
                FloatVector high = fromArray(F, source, from + 2 * i + LANES);
                low.rearrange(EVENS).blend(high.rearrange(EVENS), UPPER_HALF).intoArray(target, even + at + i);
                low.rearrange(ODDS).blend(high.rearrange(ODDS), UPPER_HALF).intoArray(target, odd + at + i);
            }
        }
    }

    static void interleave(float[] source, int even, int odd, float[] target, int to, Runs runs) {
        int last = runs.length() - LANES;
        for (int run = 0, at = 0; run < runs.count(); run++, at += runs.sourceStride(), to += runs.targetStride()) {
            for (int next = 0; next < last + LANES; next += LANES) {
                int i = Math.min(next, last);
                FloatVector evens = fromArray(F, source, even + at + i);
                FloatVector odds = fromArray(F, source, odd + at + i);
                evens.rearrange(LOWER_TWICE)
                        .blend(odds.rearrange(LOWER_TWICE), LANES_1)
                        .intoArray(target, to + 2 * i);
                evens.rearrange(UPPER_TWICE)
                        .blend(odds.rearrange(UPPER_TWICE), LANES_1)
                        .intoArray(target, to + 2 * i + LANES);
            }
        }
    }
}
