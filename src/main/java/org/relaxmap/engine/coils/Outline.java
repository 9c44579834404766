package org.relaxmap.engine.coils;

import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.relaxmap.numerics.Brightness;

/** Decides from ESPIRiT's eigenvalues and a blurred image, both [y][z], where a plane's sensitivities hold. */
record Outline(int ny, int nz) {
    /** Dim or thin tissue may have no more than this. So has a rim of empty space, which costs only time. */
    private static final double FAINT = 0.85;

    /** Much noise lowers the eigenvalue to this, so where the image shows anything it is enough. */
    private static final double NOISY = 0.5;

    /** Of the blurred image's usual brightness in tissue, the share that is more than the blur's own tail. */
    private static final double VISIBLE = 0.15;

    /** Of the blurred image's usual brightness in tissue, the share that it has just outside the tissue's edge. */
    private static final double BRIGHT = 0.45;

    /** Below this the second eigenvector is only the change of one tissue's sensitivities across the kernel's blur. */
    static final double SHARED = 0.9;

    /** For each y, the first z and the one after the last. */
    record Runs(int[] start, int[] end) {}

    /** {@code crop} leaves out the space around the object. */
    Runs ofObject(float[][] values, float[][] brightness, boolean crop) {
        if (!crop) {
            return runs((y, z) -> values[y][z] > 0);
        }
        double visible = VISIBLE * Brightness.usual(brightness);
        return runs((y, z) -> values[y][z] > FAINT || (values[y][z] > NOISY && brightness[y][z] > visible));
    }

    /** Whether tissue crosses the edge of the field of view along y. */
    boolean crossesAlongY(float[][] brightness) {
        double bright = BRIGHT * Brightness.usual(brightness);
        return ny > 1 && IntStream.range(0, nz).anyMatch(z -> brightness[0][z] > bright);
    }

    boolean crossesAlongZ(float[][] brightness) {
        double bright = BRIGHT * Brightness.usual(brightness);
        return nz > 1 && IntStream.range(0, ny).anyMatch(y -> brightness[y][0] > bright);
    }

    Runs ofFold(float[][] secondValues) {
        return runs((y, z) -> secondValues[y][z] > SHARED);
    }

    private Runs runs(BiPredicate<Integer, Integer> inside) {
        var runs = new Runs(new int[ny], new int[ny]);
        for (int y = 0; y < ny; y++) {
            for (int z = 0; z < nz; z++) {
                if (inside.test(y, z)) {
                    runs.start[y] = runs.end[y] == 0 ? z : runs.start[y];
                    runs.end[y] = z + 1;
                }
            }
        }
        return runs;
    }
}
