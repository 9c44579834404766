package org.relaxmap.numerics.transform;

import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import java.util.Arrays;

/**
 * Fourier transforms of one signal in each lane, with no shuffles. A point is a vector of real parts followed by one of
 * imaginary parts. Tables say where each point lies, so centring, transposing and reversing the frequencies for the
 * inverse cost no pass of their own. One side is near: it stays in the first-level cache, and the passes work there. The
 * other is far, and is touched once. For one thread.
 */
final class LaneFft {
    /** Floats in a point. */
    static final int POINT = 2 * LANES;

    private final boolean outward;
    private final Pass[] passes;

    /** The table of the pass that touches the far side, and which far point each entry stands for. */
    private final int[] farTable;

    private final int[] farPoints;

    /** One radix's butterflies. Its tables count floats from {@code from} and {@code to}. */
    interface Pass {
        void run(float[] data, int from, int to);
    }

    /** The points of a centred axis, from its origin onwards or backwards. */
    static int[] centred(int n, int direction, int base) {
        int[] points = new int[n];
        Arrays.setAll(points, i -> base + Math.floorMod(n / 2 + direction * i, n) * POINT);
        return points;
    }

    /** {@code near} locates the inputs of one or more signals of n points, which are overwritten. */
    static LaneFft outward(int n, int[] near) {
        FftPlan plan = FftPlan.of(n);
        int[] scrambled = new int[near.length];
        Arrays.setAll(scrambled, i -> near[i - i % n + plan.input(i % n)]);
        return new LaneFft(plan, scrambled, true);
    }

    /** {@code near} locates the frequencies of one or more signals of n points. */
    static LaneFft inward(int n, int[] near) {
        FftPlan plan = FftPlan.of(n);
        int[] scrambled = new int[near.length];
        for (int i = 0; i < near.length; i++) {
            scrambled[i - i % n + plan.position(i % n)] = near[i];
        }
        return new LaneFft(plan, scrambled, false);
    }

    private LaneFft(FftPlan plan, int[] near, boolean outward) {
        this.outward = outward;
        int n = plan.n();
        passes = new Pass[plan.radices().size()];
        farTable = new int[near.length];
        farPoints = new int[near.length];
        int[] frequencyAt = new int[n];
        for (int k = 0; k < n; k++) {
            frequencyAt[plan.position(k)] = k;
        }
        for (int p = 0, span = n; p < passes.length; p++) {
            int radix = plan.radices().get(p);
            int step = span / radix;
            int length = plan.length(p);
            boolean far = p == (outward ? passes.length - 1 : 0);
            int[] table = new int[near.length];
            float[] cosines = new float[near.length];
            float[] sines = new float[near.length];
            for (int i = 0; i < near.length; i++) {
                int butterfly = i % span / radix;
                int point = i - i % span + butterfly + i % radix * step;
                table[i] = near[point];
                int alongAxis = butterfly / (span / length);
                double angle = -2 * Math.PI * alongAxis * (i % radix) / length;
                cosines[i] = (float) StrictMath.cos(angle);
                sines[i] = (float) StrictMath.sin(angle);
                if (far) {
                    farPoints[i] = point - point % n + (outward ? frequencyAt[point % n] : plan.input(point % n));
                }
            }
            int[] inputs = far && !outward ? farTable : table;
            int[] outputs = far && outward ? farTable : table;
            passes[p] = switch (radix) {
                case 2 -> new Butterflies.Radix2(inputs, outputs, cosines, sines);
                case 3 -> new Butterflies.Radix3(inputs, outputs, length > radix, cosines, sines);
                case 4 -> new Butterflies.Radix4(inputs, outputs, length > radix, cosines, sines);
                case 5 -> new Butterflies.Radix5(inputs, outputs, cosines, sines);
                case 6 -> new Butterflies.Radix6(inputs, outputs, cosines, sines);
                case 8 -> new Butterflies.Radix8(inputs, outputs);
                default -> new PrimePass(radix, inputs, outputs, cosines, sines);
            };
            span = step;
        }
    }

    /** Locates the far side's points, in natural order, relative to the base that {@link #run} is given. */
    LaneFft route(int[] far) {
        Arrays.setAll(farTable, i -> far[farPoints[i]]);
        return this;
    }

    void run(float[] data, int farBase) {
        for (int p = 0; p < passes.length; p++) {
            passes[p].run(data, !outward && p == 0 ? farBase : 0, outward && p == passes.length - 1 ? farBase : 0);
        }
    }
}
