package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The kind of gaps in k-space that all contrasts share. A prior removes noise-like aliasing at once. An error that looks
 * like anatomy goes slowly and in few places, so a small change does not yet mean that a method is done.
 */
public enum Gaps {
    SCATTERED(1),
    SPARSE_LATTICE(3),
    PARTIAL_FOURIER(2);

    /** The coils alone undo a denser lattice within a few steps. */
    private static final double SPARSE_RATE = 0.45;

    private static final int MAX_PERIOD = 8;

    /** Of a lattice's lines, the share that has another one a period away. Its centre and its rim may have none. */
    private static final double PERIODIC_SHARE = 0.8;

    private final int patience;

    Gaps(int patience) {
        this.patience = patience;
    }

    /** How many times smaller than usual the last change must be. */
    public int patience() {
        return patience;
    }

    public static Gaps of(List<List<PosedLines>> contrasts, int ny, int nz) {
        var lines = new BitSet();
        var alongY = new BitSet();
        var alongZ = new BitSet();
        for (PosedLines posed : contrasts.stream().flatMap(List::stream).toList()) {
            for (int line : posed.lines()) {
                lines.set(line);
                alongY.set(line / nz);
                alongZ.set(line % nz);
            }
        }
        if (isOneSided(alongY, ny) || isOneSided(alongZ, nz)) {
            return PARTIAL_FOURIER;
        }
        return isSparseLattice(lines, ny, nz) ? SPARSE_LATTICE : SCATTERED;
    }

    /** The share that was measured of the outer half of the ellipse in k-space. The gaps there are the last to fill. */
    static double outerRate(List<List<PosedLines>> contrasts, int ny, int nz) {
        IntPredicate outer = line -> {
            int ky = line / nz - ny / 2;
            int kz = line % nz - nz / 2;
            double squared = Math.pow(2.0 * ky / ny, 2) + Math.pow(2.0 * kz / nz, 2);
            return squared > 0.25 && squared <= 1;
        };
        long measured = contrasts.stream()
                .flatMap(List::stream)
                .flatMapToInt(posed -> Arrays.stream(posed.lines()))
                .filter(outer)
                .count();
        return (double) measured
                / contrasts.size()
                / Math.max(1, IntStream.range(0, ny * nz).filter(outer).count());
    }

    /** A side may be shorter by the pattern's own spacing, and is then not cut off. */
    private static boolean isOneSided(BitSet sampled, int n) {
        int[] positions = sampled.stream().toArray();
        int spacing = IntStream.range(1, positions.length)
                .map(i -> positions[i] - positions[i - 1])
                .max()
                .orElse(1);
        int below = n / 2 - sampled.nextSetBit(0);
        int above = sampled.length() - 1 - n / 2;
        return Math.abs(below - above) > spacing + n / 32;
    }

    /** However a lattice is sheared, it repeats along y. */
    private static boolean isSparseLattice(BitSet lines, int ny, int nz) {
        int count = lines.cardinality();
        return count < SPARSE_RATE * ny * nz
                && IntStream.rangeClosed(2, MAX_PERIOD)
                        .anyMatch(period -> lines.stream()
                                        .filter(line -> lines.get(line + period * nz))
                                        .count()
                                > PERIODIC_SHARE * count);
    }
}
