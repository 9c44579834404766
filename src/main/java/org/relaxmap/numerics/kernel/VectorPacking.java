package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.MAX;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.I;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The whole vectors of {@link Kernels#pack} and its reverse. */
final class VectorPacking {

    /** Added to a small float, it leaves that rounded in the low bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private VectorPacking() {}

    /** Absolute values are ordered as their bits are, NaN last. */
    static float largest(float[] values, int at, int length) {
        IntVector bits = IntVector.zero(I);
        for (int i = 0; i < length; i += LANES) {
            bits = bits.max(fromArray(F, values, at + i).abs().reinterpretAsInts());
        }
        return Float.intBitsToFloat(bits.reduceLanes(MAX));
    }

    static void pack(float[] values, int at, int half, int[] packed, int to, float scale) {
        FloatVector factor = broadcast(F, scale);
        for (int i = 0; i <= half - LANES; i += LANES) {
            IntVector low =
                    fromArray(F, values, at + i).mul(factor).add(ROUNDER).reinterpretAsInts();
            IntVector high =
                    fromArray(F, values, at + half + i).mul(factor).add(ROUNDER).reinterpretAsInts();
            high.lanewise(LSHL, 16).or(low.and(0xFFFF)).intoArray(packed, to + i);
        }
    }

    static void unpack(int[] packed, int from, float step, float[] values, int at, int half) {
        for (int i = 0; i <= half - LANES; i += LANES) {
            IntVector both = IntVector.fromArray(I, packed, from + i);
            FloatVector low =
                    (FloatVector) both.lanewise(LSHL, 16).lanewise(ASHR, 16).convert(I2F, 0);
            FloatVector high = (FloatVector) both.lanewise(ASHR, 16).convert(I2F, 0);
            low.mul(step).intoArray(values, at + i);
            high.mul(step).intoArray(values, at + half + i);
        }
    }
}
