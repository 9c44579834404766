package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The steps of a {@link JacobiRound}. {@code turns} holds a vector of cosines and one of sines for each rotation. */
final class VectorRotations {
    private VectorRotations() {}

    /** Finds the angles, and turns the entries that they were found from. */
    static void turnDiagonal(LaneMatrix symmetric, int[] rows, float[] turns) {
        float[] matrix = symmetric.data();
        FloatVector one = broadcast(F, 1f);
        for (int i = 0; i < rows.length; i += 2) {
            int atPp = symmetric.index(rows[i], rows[i]);
            int atQq = symmetric.index(rows[i + 1], rows[i + 1]);
            int atPq = symmetric.index(rows[i], rows[i + 1]);
            FloatVector pp = fromArray(F, matrix, atPp);
            FloatVector qq = fromArray(F, matrix, atQq);
            FloatVector pq = fromArray(F, matrix, atPq);
            VectorMask<Float> active =
                    pq.abs().compare(VectorOperators.GT, pp.add(qq).abs().mul(ScalarKernels.NEGLIGIBLE));
            FloatVector ratio = qq.sub(pp).div(pq.add(pq));
            FloatVector root = ratio.fma(ratio, one).sqrt();
            FloatVector tan = zero(F).blend(one.div(ratio.add(root.blend(root.neg(), ratio.lt(0f)))), active);
            FloatVector cos = one.div(tan.fma(tan, one).sqrt());
            cos.intoArray(turns, Aligned.START + i * LANES);
            tan.mul(cos).intoArray(turns, Aligned.START + i * LANES + LANES);
            FloatVector shift = tan.mul(pq);
            pp.sub(shift).intoArray(matrix, atPp);
            qq.add(shift).intoArray(matrix, atQq);
            pq.blend(0f, active).intoArray(matrix, atPq);
        }
    }

    static void turnBlocks(float[] matrix, JacobiRound round, float[] turns) {
        int[] blocks = round.blocks();
        int end = Aligned.START + round.rows().length * LANES;
        for (int b = 0, left = Aligned.START, right = left; b < blocks.length; b += 4) {
            right += 2 * LANES;
            if (right == end) {
                left += 2 * LANES;
                right = left + 2 * LANES;
            }
            FloatVector pp = fromArray(F, matrix, blocks[b]);
            FloatVector pq = fromArray(F, matrix, blocks[b + 1]);
            FloatVector qp = fromArray(F, matrix, blocks[b + 2]);
            FloatVector qq = fromArray(F, matrix, blocks[b + 3]);
            FloatVector cos = fromArray(F, turns, left);
            FloatVector sin = fromArray(F, turns, left + LANES);
            FloatVector topP = pp.mul(cos).sub(qp.mul(sin));
            FloatVector topQ = pq.mul(cos).sub(qq.mul(sin));
            FloatVector bottomP = pp.fma(sin, qp.mul(cos));
            FloatVector bottomQ = pq.fma(sin, qq.mul(cos));
            cos = fromArray(F, turns, right);
            sin = fromArray(F, turns, right + LANES);
            topP.mul(cos).sub(topQ.mul(sin)).intoArray(matrix, blocks[b]);
            topP.fma(sin, topQ.mul(cos)).intoArray(matrix, blocks[b + 1]);
            bottomP.mul(cos).sub(bottomQ.mul(sin)).intoArray(matrix, blocks[b + 2]);
            bottomP.fma(sin, bottomQ.mul(cos)).intoArray(matrix, blocks[b + 3]);
        }
    }

    /** Four columns at a time, which share their bounds checks. */
    static void turnRows(LaneMatrix basis, int[] rows, float[] turns) {
        float[] vectors = basis.data();
        int stride = basis.rowStride();
        for (int at = basis.offset(), end = basis.index(0, basis.columns()); at < end; at += 4 * LANES) {
            for (int i = 0; i < rows.length; i += 2) {
                FloatVector cos = fromArray(F, turns, Aligned.START + i * LANES);
                FloatVector sin = fromArray(F, turns, Aligned.START + i * LANES + LANES);
                FloatVector minusSin = zero(F).sub(sin);
                int p = at + rows[i] * stride;
                int q = at + rows[i + 1] * stride;
                FloatVector u = fromArray(F, vectors, p);
                FloatVector v = fromArray(F, vectors, q);
                u.fma(cos, v.mul(minusSin)).intoArray(vectors, p);
                u.fma(sin, v.mul(cos)).intoArray(vectors, q);
                u = fromArray(F, vectors, p + LANES);
                v = fromArray(F, vectors, q + LANES);
                u.fma(cos, v.mul(minusSin)).intoArray(vectors, p + LANES);
                u.fma(sin, v.mul(cos)).intoArray(vectors, q + LANES);
                u = fromArray(F, vectors, p + 2 * LANES);
                v = fromArray(F, vectors, q + 2 * LANES);
                u.fma(cos, v.mul(minusSin)).intoArray(vectors, p + 2 * LANES);
                u.fma(sin, v.mul(cos)).intoArray(vectors, q + 2 * LANES);
                u = fromArray(F, vectors, p + 3 * LANES);
                v = fromArray(F, vectors, q + 3 * LANES);
                u.fma(cos, v.mul(minusSin)).intoArray(vectors, p + 3 * LANES);
                u.fma(sin, v.mul(cos)).intoArray(vectors, q + 3 * LANES);
            }
        }
    }
}
