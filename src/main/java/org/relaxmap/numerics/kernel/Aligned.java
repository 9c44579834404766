package org.relaxmap.numerics.kernel;

/**
 * Arrays whose vectors do not straddle cache lines. G1 starts an array of half a region or more on a page, and never
 * moves it; bin/relaxmap sets the region size to match. Under any other collector only the speed differs.
 */
public final class Aligned {
    /** The first float after the array's 16-byte header that starts a cache line. */
    public static final int START = 12;

    private static final int HALF_REGION_FLOATS = 1 << 17;

    private Aligned() {}

    /** Room for this many floats from {@link #START}. */
    public static float[] floats(int length) {
        return new float[START + Math.max(length, HALF_REGION_FLOATS)];
    }
}
