package org.relaxmap.numerics.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The machine's vector width, the lanes whose number has a given bit, and the exchange with those that lack it. Lanes
 * are summed by a fixed tree of these, since reduceLanes promises no order.
 */
public final class VectorLanes {
    public static final VectorSpecies<Float> F =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    public static final VectorSpecies<Integer> I = F.withLanes(int.class);
    public static final int LANES = F.length();

    public static final VectorMask<Float> LANES_1 = VectorMask.fromLong(F, 0xAAAA);
    public static final VectorMask<Float> LANES_2 = VectorMask.fromLong(F, 0xCCCC);
    public static final VectorMask<Float> LANES_4 = VectorMask.fromLong(F, 0xF0F0);
    public static final VectorMask<Float> LANES_8 = VectorMask.fromLong(F, 0xFF00);
    public static final VectorShuffle<Float> SWAP_1 = swap(1);
    public static final VectorShuffle<Float> SWAP_2 = swap(2);
    public static final VectorShuffle<Float> SWAP_4 = swap(4);
    public static final VectorShuffle<Float> SWAP_8 = swap(8);

    private VectorLanes() {}

    private static VectorShuffle<Float> swap(int distance) {
        return VectorShuffle.fromOp(F, lane -> (lane ^ distance) % LANES);
    }
}
