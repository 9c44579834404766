package org.relaxmap.engine.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.numerics.RigidMove;

class CoherentGapsTest {
    private static final int NY = 96;
    private static final int NZ = 48;

    private interface Pattern extends BiPredicate<Integer, Integer> {}

    /** Each contrast also has a centre of 15 × 15 lines. */
    private static boolean coherent(Pattern... contrasts) {
        return CoherentGaps.existIn(
                Arrays.stream(contrasts)
                        .map(pattern -> IntStream.range(0, NY * NZ)
                                .filter(i -> pattern.test(i / NZ, i % NZ)
                                        || (Math.abs(i / NZ - NY / 2) < 8 && Math.abs(i % NZ - NZ / 2) < 8))
                                .toArray())
                        .map(lines -> List.of(new PosedLines(lines, RigidMove.NONE)))
                        .toList(),
                NY,
                NZ);
    }

    @Test
    void sparseLatticesAndPartialFourierHaveThem() {
        assertThat(coherent((y, _) -> y % 3 == 0)).isTrue();
        assertThat(coherent((y, z) -> (y + 2 * z) % 4 == 0)).isTrue();
        assertThat(coherent((y, _) -> y >= NY / 8)).isTrue();
        assertThat(coherent((y, z) -> y % 2 == 0 && z < NZ * 3 / 4)).isTrue();
    }

    @Test
    void denseRandomAndComplementaryPatternsHaveNone() {
        var random = new SplittableRandom(1);
        assertThat(coherent((_, _) -> true)).isFalse();
        assertThat(coherent((y, _) -> y % 2 == 0)).isFalse();
        assertThat(coherent((_, _) -> random.nextDouble() < 0.15)).isFalse();
        assertThat(coherent((y, _) -> y % 4 == 0, (y, _) -> y % 4 == 2)).isFalse();
    }
}
