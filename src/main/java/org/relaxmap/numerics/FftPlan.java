package org.relaxmap.numerics;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.primes.Primes;

/** The radices of an in-place decimation-in-frequency transform, and the scrambled order that it leaves. */
record FftPlan(int n, List<Integer> radices) {
    static FftPlan of(int n) {
        List<Integer> radices = new ArrayList<>();
        int rest = n;
        for (; rest % 4 == 0; rest /= 4) {
            radices.add(4);
        }
        if (rest > 1) {
            radices.addAll(Primes.primeFactors(rest));
        }
        return new FftPlan(n, List.copyOf(radices));
    }

    /** The last radix if it has no butterfly of its own, else 1. It is cheapest evaluated at sampled points only. */
    int leaf() {
        return radices.isEmpty() || radices.getLast() < 5 ? 1 : radices.getLast();
    }

    /** Where an index of the centred grid, whose origin is floor(n / 2), lies when the origin is 0. */
    int uncentred(int index) {
        return Math.floorMod(index - n / 2, n);
    }

    /** Where the transform leaves a frequency of the centred grid. */
    int position(int centredFrequency) {
        int frequency = uncentred(centredFrequency);
        int position = 0;
        int span = n;
        for (int radix : radices) {
            span /= radix;
            position += frequency % radix * span;
            frequency /= radix;
        }
        return position;
    }
}
