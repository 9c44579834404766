package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.relaxmap.numerics.kernel.Aligned;

/**
 * The transform along y of one column of a plane. Its last factor, the {@link FftPlan#leaf leaf}, is evaluated at the
 * sampled points only. It works at the start of its encoder's array, where it holds one column's samples at a time.
 */
final class VectorColumn {
    private static final int LINE = Aligned.START;

    private final int ny;
    private final float[] work;
    private final int columnSamples;
    private final PrimeDft leaf;
    private final int leafLength;
    private final LaneFft forward;
    private final LaneFft back;

    /** For each point of those transforms, its y. */
    private final int[] yOf;

    VectorColumn(int ny, float[] work) {
        this.ny = ny;
        this.work = work;
        columnSamples = LINE + ny * POINT;
        int leafSize = FftPlan.leaf(ny);
        int leaves = ny / leafSize;
        leaf = new PrimeDft(leafSize);
        leafLength = leafSize * POINT;
        yOf = table(i -> (i / leaves * leaves + i % leaves * leafSize + ny / 2) % ny);
        IntUnaryOperator inLeaf = i -> LINE + PrimeDft.position(i / leaves, leafSize) * POINT;
        forward = LaneFft.inward(leaves, table(i -> i % leaves * leafLength + inLeaf.applyAsInt(i)));
        back = LaneFft.outward(leaves, table(i -> Math.floorMod(-i, leaves) * leafLength + inLeaf.applyAsInt(i)));
    }

    /** The points that it takes of the array: the column, its samples, and those that {@link PrimeDft} reads beyond them. */
    static int points(int ny) {
        return 2 * ny + 3;
    }

    private int[] table(IntUnaryOperator entry) {
        return IntStream.range(0, ny).map(entry).toArray();
    }

    /** Says for each y where the plane's row is read, and where it is written. */
    void route(IntUnaryOperator source, IntUnaryOperator target) {
        forward.route(table(i -> source.applyAsInt(yOf[i])));
        back.route(table(i -> target.applyAsInt(yOf[i])));
    }

    /** Where the samples lie, a point for each of the column's entries in the {@link LineTable}. */
    int samples() {
        return columnSamples;
    }

    void sample(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        if (first < end) {
            forward.run(work, z * POINT);
        }
        if (leafLength == POINT) {
            copyPoints(lines.leafStart, first, end, true);
        } else {
            evaluateLeaves(lines, first, end);
        }
    }

    private void evaluateLeaves(LineTable lines, int first, int end) {
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf[i];
            int base = LINE + lines.leafStart[i] * POINT;
            leaf.fold(work, base);
            for (int k = i; k < next; k += 2) {
                int second = lines.leafFrequency[Math.min(k + 1, next - 1)];
                leaf.evaluate(work, base, lines.leafFrequency[k], second, columnSamples + (k - first) * POINT);
            }
        }
    }

    /** The adjoint of {@link #sample}, which overwrites the column. */
    void restore(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        if (leafLength == POINT) {
            clear(work, LINE, columnSamples);
            copyPoints(lines.leafStart, first, end, false);
        } else {
            synthesiseLeaves(lines, first, end);
        }
        back.run(work, z * POINT);
    }

    /** Without a leaf, the samples are points of the transformed column. */
    private void copyPoints(int[] points, int first, int end, boolean toSamples) {
        float[] data = work;
        for (int i = first; i < end; i++) {
            int point = LINE + points[i] * POINT;
            int sample = columnSamples + (i - first) * POINT;
            int from = toSamples ? point : sample;
            int to = toSamples ? sample : point;
            fromArray(F, data, from).intoArray(data, to);
            fromArray(F, data, from + LANES).intoArray(data, to + LANES);
        }
    }

    private void synthesiseLeaves(LineTable lines, int first, int end) {
        int filled = LINE;
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf[i];
            int base = LINE + lines.leafStart[i] * POINT;
            clear(work, filled, base);
            leaf.synthesise(work, base, lines.leafFrequency, i, next, columnSamples + (i - first) * POINT);
            filled = base + leafLength;
        }
        clear(work, filled, columnSamples);
    }

    static void clear(float[] work, int from, int to) {
        for (int at = from; at < to; at += POINT) {
            zero(F).intoArray(work, at);
            zero(F).intoArray(work, at + LANES);
        }
    }
}
