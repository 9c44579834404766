package org.relaxmap.numerics;

import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * The lanes whose number has a given bit, and the exchange with those that lack it. Lanes are summed by a fixed tree of
 * these, since reduceLanes promises no order.
 */
final class VectorLanes {
    static final VectorMask<Float> LANES_1 = VectorMask.fromLong(F, 0xAAAA);
    static final VectorMask<Float> LANES_2 = VectorMask.fromLong(F, 0xCCCC);
    static final VectorMask<Float> LANES_4 = VectorMask.fromLong(F, 0xF0F0);
    static final VectorMask<Float> LANES_8 = VectorMask.fromLong(F, 0xFF00);
    static final VectorShuffle<Float> SWAP_1 = swap(1);
    static final VectorShuffle<Float> SWAP_2 = swap(2);
    static final VectorShuffle<Float> SWAP_4 = swap(4);
    static final VectorShuffle<Float> SWAP_8 = swap(8);

    private VectorLanes() {}

    private static VectorShuffle<Float> swap(int distance) {
        return VectorShuffle.fromOp(F, lane -> (lane ^ distance) % LANES);
    }
}
