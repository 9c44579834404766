package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_1;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_2;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_4;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_8;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.relaxmap.numerics.ComplexArray;

/**
 * The kernels at the machine's vector width. Vectors never cross a method boundary here: where the compiler stops
 * inlining, it allocates every one of them.
 */
final class VectorKernels extends Kernels {
    /** Floats are summed in runs of this length, and the runs in doubles. */
    private static final int DOT_RUN = 1024;

    private final ScalarKernels tails = new ScalarKernels();

    static Kernels create() {
        return new VectorKernels();
    }

    static boolean usable() {
        return LANES >= 4;
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public double dot(float[] a, int aAt, float[] b, int bAt, int length) {
        int whole = F.loopBound(length);
        double total = tails.dot(a, aAt + whole, b, bAt + whole, length - whole);
        for (int start = 0; start < whole; start += DOT_RUN) {
            // Three sums take turns, so that none waits for its last addition.
            FloatVector sum = zero(F), second = zero(F), third = zero(F);
            int i = start;
            int end = Math.min(whole, start + DOT_RUN);
            for (; i + 3 * LANES <= end; i += 3 * LANES) {
                sum = fromArray(F, a, aAt + i).fma(fromArray(F, b, bAt + i), sum);
                second = fromArray(F, a, aAt + i + LANES).fma(fromArray(F, b, bAt + i + LANES), second);
                third = fromArray(F, a, aAt + i + 2 * LANES).fma(fromArray(F, b, bAt + i + 2 * LANES), third);
            }
            for (; i < end; i += LANES) {
                sum = fromArray(F, a, aAt + i).fma(fromArray(F, b, bAt + i), sum);
            }
            sum = sum.add(second).add(third);
            sum = sum.add(sum.rearrange(SWAP_1));
            sum = sum.add(sum.rearrange(SWAP_2));
            if (LANES > 4) {
                sum = sum.add(sum.rearrange(SWAP_4));
            }
            if (LANES > 8) {
                sum = sum.add(sum.rearrange(SWAP_8));
            }
            total += sum.lane(0);
        }
        return total;
    }

    @Override
    public void combine(
            float alpha, float[] a, int aAt, float beta, float[] b, int bAt, float[] target, int to, int length) {
        int whole = F.loopBound(length);
        for (int i = 0; i < whole; i += LANES) {
            fromArray(F, a, aAt + i)
                    .mul(alpha)
                    .add(fromArray(F, b, bAt + i).mul(beta))
                    .intoArray(target, to + i);
        }
        tails.combine(alpha, a, aAt + whole, beta, b, bAt + whole, target, to + whole, length - whole);
    }

    @Override
    public void magnitudes(ComplexArray values, int at, float[] target, int to, int length) {
        int whole = F.loopBound(length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector re = fromArray(F, values.re(), at + i);
            FloatVector im = fromArray(F, values.im(), at + i);
            re.fma(re, im.mul(im)).sqrt().intoArray(target, to + i);
        }
        tails.magnitudes(values, at + whole, target, to + whole, length - whole);
    }

    @Override
    public void rescale(float[] values, int at, float[] wanted, float[] current, int length) {
        int whole = F.loopBound(length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector ratio =
                    fromArray(F, wanted, i).div(fromArray(F, current, i).add(ScalarKernels.PHASELESS));
            fromArray(F, values, at + i).mul(ratio).intoArray(values, at + i);
        }
        ScalarKernels.rescaleFrom(whole, values, at, wanted, current, length);
    }

    @Override
    public void normalise(ComplexArray values, int from, int to) {
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector re = fromArray(F, values.re(), i).add(ScalarKernels.PHASELESS);
            FloatVector im = fromArray(F, values.im(), i);
            FloatVector scale =
                    broadcast(F, 1f).div(re.fma(re, im.mul(im)).sqrt().max(ScalarKernels.PHASELESS));
            re.mul(scale).intoArray(values.re(), i);
            im.mul(scale).intoArray(values.im(), i);
        }
        tails.normalise(values, i, to);
    }

    @Override
    public void quarterTangents(ComplexArray values, int from, int to) {
        VectorPhases.quarterTangents(values, from, from + F.loopBound(to - from));
        tails.quarterTangents(values, from + F.loopBound(to - from), to);
    }

    @Override
    public void turn(float[] tangents, float sign, ComplexArray values, int from, int to) {
        VectorPhases.turn(tangents, sign, values, from, F.loopBound(to - from));
        ScalarKernels.turnFrom(F.loopBound(to - from), tangents, sign, values, from, to);
    }

    @Override
    public float pack(float[] values, int at, int length, int[] packed, int to) {
        int whole = F.loopBound(length);
        float step = ScalarKernels.step(VectorPacking.largest(values, at, whole), values, at + whole, at + length);
        VectorPacking.pack(values, at, length / 2, packed, to, 1 / step);
        ScalarKernels.packFrom(F.loopBound(length / 2), values, at, length, packed, to, 1 / step);
        return step;
    }

    @Override
    public void unpack(int[] packed, int from, float step, float[] values, int at, int length) {
        VectorPacking.unpack(packed, from, step, values, at, length / 2);
        ScalarKernels.unpackFrom(F.loopBound(length / 2), packed, from, step, values, at, length);
    }

    @Override
    public void absolute(float[] source, int from, float[] target, int to, Runs runs) {
        if (runs.length() < LANES) {
            tails.absolute(source, from, target, to, runs);
        } else {
            VectorFilters.absolute(source, from, target, to, runs);
        }
    }

    @Override
    public void softThreshold(LocalThresholds thresholds, int from, float[] target, int to, Runs runs) {
        int whole = F.loopBound(runs.length());
        ScalarKernels.softThresholdFrom(whole, thresholds, from, target, to, runs);
        float[] sums = thresholds.sums();
        float[] weights = thresholds.weights();
        FloatVector floor = broadcast(F, thresholds.floor());
        FloatVector least = broadcast(F, thresholds.least());
        FloatVector numerator = broadcast(F, thresholds.numerator());
        for (int run = runs.count(); run > 0; run--, from += runs.sourceStride(), to += runs.targetStride()) {
            for (int i = 0; i < whole; i += LANES) {
                FloatVector excess = fromArray(F, weights, from + i)
                        .mul(fromArray(F, sums, from + i))
                        .sub(floor);
                // A maximum with zero, which costs less this way than with Java's care for NaN.
                FloatVector threshold =
                        numerator.div(excess.add(excess.abs()).mul(0.5f).add(least));
                FloatVector value = fromArray(F, target, to + i);
                value.sub(threshold.blend(threshold.neg(), value.lt(0)))
                        .blend(zero(F), value.abs().compare(VectorOperators.LE, threshold))
                        .intoArray(target, to + i);
            }
        }
    }

    @Override
    public int softThreshold(ComplexArray values, float threshold, int from, int to) {
        int left = 0;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector re = fromArray(F, values.re(), i);
            FloatVector im = fromArray(F, values.im(), i);
            FloatVector magnitude = re.fma(re, im.mul(im)).sqrt();
            VectorMask<Float> kept = magnitude.compare(VectorOperators.GT, threshold);
            FloatVector factor = zero(F).blend(magnitude.sub(threshold).div(magnitude), kept);
            re.mul(factor).intoArray(values.re(), i);
            im.mul(factor).intoArray(values.im(), i);
            left += kept.trueCount();
        }
        return left + tails.softThreshold(values, threshold, i, to);
    }

    @Override
    public void filter(float[] source, int from, Taps taps, float[] target, int to, Runs runs) {
        if (runs.length() < LANES) {
            tails.filter(source, from, taps, target, to, runs);
        } else if (taps.offsets().length == 4) {
            VectorFilters.fourTaps(source, from, taps, target, to, runs);
        } else if (runs.length() >= 4 * LANES) {
            VectorFilters.anyTapsOnLongRuns(source, from, taps, target, to, runs);
        } else {
            VectorFilters.anyTaps(source, from, taps, target, to, runs);
        }
    }

    @Override
    public void multiply(ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c) {
        if (c.columns() < LANES) {
            // Zeros fill the vector, which is still many times faster than one number at a time.
            ComplexMatrix wide = ComplexMatrix.zeros(b.rows(), LANES);
            ComplexMatrix product = ComplexMatrix.zeros(c.rows(), LANES);
            wide.columns(0, b.columns()).copyFrom(b);
            VectorProducts.complex(a, conjugate, wide, product);
            c.copyFrom(product);
        } else {
            VectorProducts.complex(a, conjugate, b, c);
        }
    }

    @Override
    public void addEntrywise(
            float weight, ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c, int length) {
        int whole = F.loopBound(length);
        float imaginaryWeight = conjugate ? -weight : weight;
        for (int i = 0; i < whole; i += LANES) {
            FloatVector aRe = fromArray(F, a.data(), a.offset() + i).mul(weight);
            FloatVector aIm =
                    fromArray(F, a.data(), a.offset() + a.toImaginary() + i).mul(imaginaryWeight);
            FloatVector bRe = fromArray(F, b.data(), b.offset() + i);
            FloatVector bIm = fromArray(F, b.data(), b.offset() + b.toImaginary() + i);
            int re = c.offset() + i;
            int im = re + c.toImaginary();
            aRe.fma(bRe, fromArray(F, c.data(), re)).sub(aIm.mul(bIm)).intoArray(c.data(), re);
            aRe.fma(bIm, aIm.fma(bRe, fromArray(F, c.data(), im))).intoArray(c.data(), im);
        }
        ScalarKernels.addEntrywiseFrom(whole, weight, a, conjugate, b, c, length);
    }

    @Override
    public void deinterleave(float[] source, int from, float[] target, int even, int odd, Runs runs) {
        if (runs.length() < LANES) {
            tails.deinterleave(source, from, target, even, odd, runs);
        } else {
            VectorFilters.deinterleave(source, from, target, even, odd, runs);
        }
    }

    @Override
    public void interleave(float[] source, int even, int odd, float[] target, int to, Runs runs) {
        if (runs.length() < LANES) {
            tails.interleave(source, even, odd, target, to, runs);
        } else {
            VectorFilters.interleave(source, even, odd, target, to, runs);
        }
    }

    @Override
    public void multiply(LaneMatrix a, LaneMatrix b, LaneMatrix c) {
        VectorProducts.inLanes(a, b, c);
    }

    @Override
    public void addSquares(float[] values, int at, float[] sums) {
        int whole = F.loopBound(sums.length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector value = fromArray(F, values, at + i);
            value.fma(value, fromArray(F, sums, i)).intoArray(sums, i);
        }
        ScalarKernels.addSquaresFrom(whole, values, at, sums);
    }

    @Override
    public void shrink(float[] values, int at, float[] energies, float[] scales, float noise, float spread) {
        FloatVector halves = fromArray(F, energies, 0).mul(0.5f);
        for (int i = 0; i < scales.length; i += LANES) {
            FloatVector half = fromArray(F, scales, i).mul(halves);
            FloatVector prior = half.add(half.add(2 * spread).mul(half).sqrt());
            fromArray(F, values, at + i).mul(prior.div(prior.add(noise))).intoArray(values, at + i);
        }
    }

    @Override
    public void rotate(LaneMatrix symmetric, LaneMatrix basis, JacobiRound round, float[] turns) {
        VectorRotations.turnDiagonal(symmetric, round.rows(), turns);
        VectorRotations.turnBlocks(symmetric.data(), round, turns);
        VectorRotations.turnRows(basis, round.rows(), turns);
    }
}
