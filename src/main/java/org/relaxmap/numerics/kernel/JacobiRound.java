package org.relaxmap.numerics.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Jacobi rotations that share no row, so that none waits for another's angle (Brent and Luk).
 *
 * @param rows each rotation's p and q, with p below q
 * @param blocks for each two rotations, where the upper triangle holds their entries (p, p′), (p, q′), (q, p′), (q, q′)
 */
public record JacobiRound(int[] rows, int[] blocks) {
    /** Rounds in which every two rows meet once, as in a tournament. The matrix has an even size. */
    public static List<JacobiRound> sweep(LaneMatrix symmetric) {
        int last = symmetric.rows() - 1;
        List<JacobiRound> rounds = new ArrayList<>();
        for (int round = 0; round < last; round++) {
            int[] rows = new int[last + 1];
            for (int i = 0; i < rows.length; i += 2) {
                int one = (round + i / 2) % last;
                int other = i == 0 ? last : Math.floorMod(round - i / 2, last);
                rows[i] = Math.min(one, other);
                rows[i + 1] = Math.max(one, other);
            }
            rounds.add(new JacobiRound(rows, blocks(symmetric, rows)));
        }
        return rounds;
    }

    private static int[] blocks(LaneMatrix symmetric, int[] rows) {
        IntStream.Builder blocks = IntStream.builder();
        for (int i = 0; i < rows.length; i += 2) {
            for (int j = i + 2; j < rows.length; j += 2) {
                for (int entry = 0; entry < 4; entry++) {
                    blocks.add(symmetric.upper(rows[i + entry / 2], rows[j + entry % 2]));
                }
            }
        }
        return blocks.build().toArray();
    }
}
