package org.relaxmap.mri.pattern;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGeneratorFactory;
import org.apache.commons.math3.util.MathArrays;

/**
 * Random lines whose density falls with the radius r as (1 − r)² + 0.05.
 *
 * <p>Each line puts K evenly spaced places on a circle of length 1, turned at random, and deals them to the K patterns
 * in a random order. A pattern takes the lines whose place is smallest beside their density. So each pattern on its own
 * is an ordinary random draw, yet no line is taken twice unless its probability exceeds 1 / K.
 */
final class VariableDensity {
    private static final double EDGE_DENSITY = 0.05;
    private static final int ORDERS = 1024;

    private VariableDensity() {}

    static List<BitSet> draw(Plane plane, int[] candidates, int count, int patterns, Random random) {
        double[] places = random.doubles(candidates.length).toArray();
        int[] orderOf = random.ints(candidates.length, 0, ORDERS).toArray();
        int[][] orders = new int[ORDERS][];
        for (int i = 0; i < ORDERS; i++) {
            orders[i] = MathArrays.natural(patterns);
            MathArrays.shuffle(orders[i], RandomGeneratorFactory.createRandomGenerator(random));
        }
        return IntStream.range(0, patterns)
                .mapToObj(pattern -> {
                    double[] ranks = new double[candidates.length];
                    for (int i = 0; i < ranks.length; i++) {
                        double inwards = 1 - plane.radius(candidates[i]);
                        ranks[i] = ((places[i] + (double) orders[orderOf[i]][pattern] / patterns) % 1)
                                / (inwards * inwards + EDGE_DENSITY);
                    }
                    var lines = new BitSet(plane.size());
                    IntStream.range(0, ranks.length)
                            .boxed()
                            .sorted(Comparator.comparingDouble(i -> ranks[i]))
                            .limit(count)
                            .forEach(i -> lines.set(candidates[i]));
                    return lines;
                })
                .toList();
    }
}
