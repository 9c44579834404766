package org.relaxmap.numerics.kernel;

import java.util.Arrays;

/** Finds the zeros around a head, which fill about half of an image and need no filtering. */
public final class Air {
    private static final float[] ZEROS = new float[256];

    private Air() {}

    public static boolean fills(float[] values, int at, int length) {
        for (int done = 0; done < length; done += ZEROS.length) {
            int run = Math.min(ZEROS.length, length - done);
            if (!Arrays.equals(values, at + done, at + done + run, ZEROS, 0, run)) {
                return false;
            }
        }
        return true;
    }
}
