package org.relaxmap.mri.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.random.RandomGeneratorFactory;
import org.apache.commons.math3.util.MathArrays;

/**
 * Dart throwing on the grid, with a disk that shrinks until the count is exact. A trial draw finds the least distance
 * that the rate allows. Each pattern then keeps that distance for as long as it can, and prefers the lines that the
 * patterns before it took least often. All distances here are squared, in lines.
 */
final class PoissonDisk {
    private final Plane plane;
    private final int[] candidates;
    private final int count;
    private final Random random;
    private final int widest;
    private final int[] uses;
    private final int[] toNearest;
    private BitSet lines = new BitSet();
    private int taken;

    private PoissonDisk(Plane plane, int[] candidates, int count, Random random) {
        this.plane = plane;
        this.candidates = candidates.clone();
        this.count = count;
        this.random = random;
        double linesPerDart = (double) candidates.length / Math.max(1, count);
        boolean oneAxis = plane.ny() == 1 || plane.nz() == 1;
        widest = (int) Math.ceil(oneAxis ? linesPerDart * linesPerDart : linesPerDart);
        uses = new int[plane.size()];
        toNearest = new int[plane.size()];
    }

    static List<BitSet> draw(Plane plane, int[] candidates, int count, int patterns, Random random) {
        var darts = new PoissonDisk(plane, candidates, count, random);
        darts.restart();
        int least = darts.throwDarts(1, 0);
        List<BitSet> drawn = new ArrayList<>();
        for (int i = 0; i < patterns; i++) {
            drawn.add(darts.next(least));
        }
        return drawn;
    }

    private BitSet next(int least) {
        restart();
        int[] levels = Arrays.stream(candidates)
                .map(line -> uses[line])
                .distinct()
                .sorted()
                .toArray();
        for (int distance = least; taken < count; distance = narrower(distance)) {
            for (int mostUses : levels) {
                throwDarts(distance, mostUses);
            }
        }
        lines.stream().forEach(line -> uses[line]++);
        return lines;
    }

    private void restart() {
        MathArrays.shuffle(candidates, RandomGeneratorFactory.createRandomGenerator(random));
        Arrays.fill(toNearest, Integer.MAX_VALUE);
        lines = new BitSet(plane.size());
        taken = 0;
    }

    /** Returns the last distance that it used. */
    private int throwDarts(int least, int mostUses) {
        int used = widest;
        for (int distance = widest; distance >= least && taken < count; distance = narrower(distance)) {
            used = distance;
            for (int line : candidates) {
                if (taken < count && uses[line] <= mostUses && toNearest[line] >= distance) {
                    take(line);
                }
            }
        }
        return used;
    }

    private static int narrower(int distance) {
        return distance - 1 - distance / 16;
    }

    private void take(int line) {
        lines.set(line);
        taken++;
        int reach = (int) Math.sqrt(widest);
        int ky = line / plane.nz();
        int kz = line % plane.nz();
        for (int y = Math.max(0, ky - reach); y <= Math.min(plane.ny() - 1, ky + reach); y++) {
            for (int z = Math.max(0, kz - reach); z <= Math.min(plane.nz() - 1, kz + reach); z++) {
                int near = y * plane.nz() + z;
                toNearest[near] = Math.min(toNearest[near], (y - ky) * (y - ky) + (z - kz) * (z - kz));
            }
        }
    }
}
