package org.relaxmap.numerics.kernel;

/** Equally spaced runs of one length, for a kernel to take in one call. A call costs as much as a short run. */
public record Runs(int count, int length, int sourceStride, int targetStride) {
    public static Runs one(int length) {
        return new Runs(1, length, 0, 0);
    }
}
