package org.relaxmap.numerics.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;
import org.relaxmap.numerics.ComplexArray;

/**
 * The inner loops, once with the Vector API and once in scalar code, which is their specification. No kernel lets the
 * JVM choose the order of a sum, so interpreted and compiled code give the same bits.
 */
public abstract class Kernels {
    Kernels() {}

    /** The vector kernels where this JVM can compile them, else the scalar ones. */
    public static Kernels best() {
        return Choice.BEST;
    }

    public static Kernels scalar() {
        return new ScalarKernels();
    }

    /** Why {@link #best} is scalar, with the remedy; null when it is not. */
    public static @Nullable String whyScalar() {
        return Choice.OBSTACLE;
    }

    /** Floats in a vector; 1 for the scalar kernels. */
    public abstract int lanes();

    /** Σ a[i] b[i] over {@code length} entries from each offset. */
    public abstract double dot(float[] a, int aAt, float[] b, int bAt, int length);

    /** target = alpha a + beta b, over {@code length} entries from each offset. The target may be either run. */
    public abstract void combine(
            float alpha, float[] a, int aAt, float beta, float[] b, int bAt, float[] target, int to, int length);

    /** Writes the magnitudes of a run to {@code target}, which may be one of its own parts. */
    public abstract void magnitudes(ComplexArray values, int at, float[] target, int to, int length);

    /** Multiplies a run by wanted / current, which start at index 0. Where current is zero, the run must be too. */
    public abstract void rescale(float[] values, int at, float[] wanted, float[] current, int length);

    /** Scales each value of a run to magnitude 1; one too small to have a phase becomes 1. */
    public abstract void normalise(ComplexArray values, int from, int to);

    /** Replaces each real part of a run by tan(φ / 4) of the value's phase φ, which lies between −1 and 1. */
    public abstract void quarterTangents(ComplexArray values, int from, int to);

    /** Multiplies a run by the phases of {@link #quarterTangents} from index 0, or divides it if {@code sign} is −1. */
    public abstract void turn(float[] tangents, float sign, ComplexArray values, int from, int to);

    /**
     * Rounds a run to 16 bits, in half as many ints, and returns the size of a step. Its first half goes into their low
     * bits and its second into the high ones. An odd last value takes an int of its own.
     */
    public abstract float pack(float[] values, int at, int length, int[] packed, int to);

    /** The reverse of {@link #pack}. */
    public abstract void unpack(int[] packed, int from, float step, float[] values, int at, int length);

    /** Writes the absolute values of each run. */
    public abstract void absolute(float[] source, int from, float[] target, int to, Runs runs);

    /** Soft-thresholds each real value of the target's runs by its own threshold, whose runs are the source's. */
    public abstract void softThreshold(LocalThresholds thresholds, int from, float[] target, int to, Runs runs);

    /** Lowers every magnitude by the threshold, to no less than zero, and counts the values that are left. */
    public abstract int softThreshold(ComplexArray values, float threshold, int from, int to);

    /** Sets each run of {@code target} to Σ weights[t] × the run of {@code source} at {@code from + offsets[t]}. */
    public abstract void filter(float[] source, int from, Taps taps, float[] target, int to, Runs runs);

    public final void filter(float[] source, int from, Taps taps, float[] target, int to, int length) {
        filter(source, from, taps, target, to, Runs.one(length));
    }

    /** c = a b, or conj(a) b. The rows of b and c are contiguous, and c overlaps neither. */
    public abstract void multiply(ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c);

    /** c += weight a b, or weight conj(a) b, for each of the first {@code length} entries of their first rows. */
    public abstract void addEntrywise(
            float weight, ComplexMatrix a, boolean conjugate, ComplexMatrix b, ComplexMatrix c, int length);

    /** Deals pairs of neighbours out to two runs of another array. The runs' length counts the pairs. */
    public abstract void deinterleave(float[] source, int from, float[] target, int even, int odd, Runs runs);

    /** The reverse of {@link #deinterleave}. */
    public abstract void interleave(float[] source, int even, int odd, float[] target, int to, Runs runs);

    /** c = a b in every lane; c overlaps neither. */
    public abstract void multiply(LaneMatrix a, LaneMatrix b, LaneMatrix c);

    /**
     * In every lane, a round of the Jacobi rotations that each zero an entry (p, q) of a symmetric matrix, applied also to
     * the rows of {@code basis}, whose columns come in fours. Only the upper triangle is kept up. Overwrites a vector of
     * {@code turns} for each row.
     */
    public abstract void rotate(LaneMatrix symmetric, LaneMatrix basis, JacobiRound round, float[] turns);

    /** Adds to each of {@code sums} the square of a value from {@code at} onwards. */
    public abstract void addSquares(float[] values, int at, float[] sums);

    /** The factor of {@code BlockFilter.flush} for each of {@code scales}, with E = its lane's energy × that scale. */
    public abstract void shrink(float[] values, int at, float[] energies, float[] scales, float noise, float spread);

    private static final class Choice {
        private static final @Nullable String OBSTACLE = obstacle();
        // VectorKernels is linked only when this branch runs.
        private static final Kernels BEST = OBSTACLE == null ? VectorKernels.create() : scalar();

        private static @Nullable String obstacle() {
            if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
                return "the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as"
                        + " bin/relaxmap does";
            }
            var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            if (vm != null && !vm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
                return "the optimising compiler is off; remove -XX:TieredStopAtLevel";
            }
            return VectorKernels.usable() ? null : "this processor's vectors hold fewer than four floats";
        }
    }
}
