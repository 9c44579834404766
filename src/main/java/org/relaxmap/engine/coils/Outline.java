package org.relaxmap.engine.coils;

import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Gaps;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.mri.KSpace;
import org.relaxmap.numerics.Brightness;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CoilPlane;

/** Decides from ESPIRiT's eigenvalues and a blurred image, both [y][z], where a plane's sensitivities hold. */
record Outline(int ny, int nz, int kernelY, int kernelZ) {
    /** Dim or thin tissue may have no more than this. */
    private static final double FAINT = 0.85;

    /** Beside bright tissue, where even its own edge may have little more than this, less is empty space. */
    private static final double RIM = 0.93;

    /** Tissue raises the eigenvalue around it as far as the field of view over the kernel's length, times about this. */
    private static final double REACH = 0.6;

    /** Much noise lowers the eigenvalue to this, so where the image shows anything it is enough. */
    private static final double NOISY = 0.5;

    /** Of the blurred image's usual brightness in tissue, the share that is more than the blur's own tail. */
    private static final double VISIBLE = 0.15;

    /** Of the blurred image's usual brightness in tissue, the share that it has just outside the tissue's edge. */
    private static final double BRIGHT = 0.45;

    /** Below this the second eigenvector is only the change of one tissue's sensitivities across the kernel's blur. */
    static final double SHARED = 0.9;

    /** For each y, the first z and the one after the last. */
    record Runs(int[] start, int[] end) {
        /** Those that hold the supports of both planes. */
        static Runs around(CoilPlane one, CoilPlane other) {
            var runs = new Runs(new int[one.rows()], new int[one.rows()]);
            for (int y = 0; y < one.rows(); y++) {
                CoilPlane first = one.sees(y) ? one : other;
                CoilPlane second = other.sees(y) ? other : one;
                runs.start[y] = Math.min(first.start(y), second.start(y));
                runs.end[y] = Math.max(first.end(y), second.end(y));
            }
            return runs;
        }
    }

    /** How much of the space around the object is left out. */
    enum Crop {
        /** With every line acquired nothing aliases, so a support gains nothing. */
        NONE,
        /** All but a rim. The least tissue that is cut off would alias into the head as a sharp ghost. */
        LOOSE,
        /** Also the dark outer part of the rim beside bright tissue, whose unknowns would take up the noise-like aliasing of few lines. */
        TIGHT;

        private static final double FEW_LINES = 0.2;

        static Crop suiting(KSpace kspace) {
            if (kspace.samplings().stream().allMatch(sampling -> sampling.rate() == 1)) {
                return NONE;
            }
            Shape shape = kspace.shape();
            return kspace.samplings().stream().allMatch(sampling -> sampling.rate() < FEW_LINES)
                            && Gaps.of(PosedLines.still(kspace), shape.ny(), shape.nz()) != Gaps.SPARSE_LATTICE
                    ? TIGHT
                    : LOOSE;
        }
    }

    Runs ofObject(float[][] values, float[][] brightness, Crop crop) {
        double usual = Brightness.usual(brightness);
        return runs((y, z) -> {
            if (crop == Crop.NONE) {
                return values[y][z] > 0;
            }
            if (brightness[y][z] > VISIBLE * usual) {
                return values[y][z] > NOISY;
            }
            return values[y][z]
                    > (crop == Crop.TIGHT && brightestAround(brightness, y, z) > BRIGHT * usual ? RIM : FAINT);
        });
    }

    /** Of the four points within whose reach this one just lies. */
    private float brightestAround(float[][] brightness, int y, int z) {
        int dy = (int) (REACH * ny / kernelY);
        int dz = (int) (REACH * nz / kernelZ);
        return Math.max(
                Math.max(brightness[(y + dy) % ny][z], brightness[(y + ny - dy) % ny][z]),
                Math.max(brightness[y][(z + dz) % nz], brightness[y][(z + nz - dz) % nz]));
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
