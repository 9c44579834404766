package org.relaxmap.numerics;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.primes.Primes;

/** The radices of an in-place decimation-in-frequency transform, and the scrambled order that it leaves. */
record FftPlan(int n, List<Integer> radices) {
    /** As few passes as the butterflies allow, and at least one. */
    static FftPlan of(int n) {
        List<Integer> lastFirst = new ArrayList<>();
        int rest = n;
        if (rest % 8 == 0) {
            lastFirst.add(8);
            rest /= 8;
        }
        for (; rest % 4 == 0; rest /= 4) {
            lastFirst.add(4);
        }
        if (rest > 1) {
            lastFirst.addAll(Primes.primeFactors(rest));
        }
        return new FftPlan(n, n == 1 ? List.of(1) : List.copyOf(lastFirst.reversed()));
    }

    /**
     * The factor of n that is cheapest evaluated at sampled points only: the power of its largest prime, or 1 if that
     * prime is below 5. It shares no factor with the rest, so the two need no twiddles between them (Good and Thomas).
     */
    static int leaf(int n) {
        int prime = n == 1 ? 1 : Primes.primeFactors(n).getLast();
        int leaf = 1;
        while (prime >= 5 && n / leaf % prime == 0) {
            leaf *= prime;
        }
        return leaf;
    }

    /** Where the transform leaves a frequency. */
    int position(int frequency) {
        int position = 0;
        int span = n;
        int rest = frequency;
        for (int radix : radices) {
            span /= radix;
            position += rest % radix * span;
            rest /= radix;
        }
        return position;
    }
}
