package org.relaxmap.numerics.transform;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.primes.Primes;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The radices of an in-place decimation-in-frequency transform, and the scrambled orders that it takes and leaves. Radices
 * that share no factor lie on axes of their own, so twiddles are needed only within each (Good and Thomas).
 */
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
        if (rest % 6 == 0) {
            lastFirst.add(6);
            rest /= 6;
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

    /** The length along its own axis of what a pass transforms. It has no twiddles if that is its radix. */
    int length(int pass) {
        int length = 1;
        for (int p = pass; p < radices.size() && (p == pass || sharesAxis(p)); p++) {
            length *= radices.get(p);
        }
        return length;
    }

    /** Whether a pass continues the axis of the one before it. */
    private boolean sharesAxis(int pass) {
        return pass > 0 && ArithmeticUtils.gcd(radices.get(pass - 1), radices.get(pass)) > 1;
    }

    /** The point of the signal that the transform takes at a position. */
    int input(int position) {
        int point = 0;
        for (int p = 0, span = n; p < radices.size(); p++) {
            if (!sharesAxis(p)) {
                int length = length(p);
                span /= length;
                point += position / span % length * (n / length);
            }
        }
        return point % n;
    }

    /** Where the transform leaves a frequency. */
    int position(int frequency) {
        int position = 0;
        for (int p = 0, span = n, rest = 0; p < radices.size(); p++) {
            int radix = radices.get(p);
            rest = sharesAxis(p) ? rest : frequency;
            span /= radix;
            position += rest % radix * span;
            rest /= radix;
        }
        return position;
    }
}
