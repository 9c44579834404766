package org.relaxmap.engine.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.numerics.RigidMove;

class GapsTest {
    private static final int NY = 96;
    private static final int NZ = 48;

    private interface Pattern extends BiPredicate<Integer, Integer> {}

    /** Each contrast also has a centre of 15 × 15 lines. */
    private static Gaps gaps(Pattern... contrasts) {
        return Gaps.of(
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
    void sparseLatticesAndPartialFourierAreRecognised() {
        assertThat(gaps((y, _) -> y % 3 == 0)).isEqualTo(Gaps.SPARSE_LATTICE);
        assertThat(gaps((y, z) -> (y + 2 * z) % 4 == 0)).isEqualTo(Gaps.SPARSE_LATTICE);
        assertThat(gaps((y, _) -> y >= NY / 8)).isEqualTo(Gaps.PARTIAL_FOURIER);
        assertThat(gaps((y, z) -> y % 2 == 0 && z < NZ * 3 / 4)).isEqualTo(Gaps.PARTIAL_FOURIER);
    }

    @Test
    void theOuterRateCountsNeitherTheCentreNorTheCorners() {
        int[] lines = IntStream.range(0, NY * NZ)
                .filter(i -> {
                    double radius = Math.hypot(2.0 * Math.floorDiv(i, NZ) / NY - 1, 2.0 * (i % NZ) / NZ - 1);
                    return radius < 0.45 || (radius < 1.05 && (i / NZ + i % NZ) % 5 == 0);
                })
                .toArray();
        List<PosedLines> contrast = List.of(new PosedLines(lines, RigidMove.NONE));

        assertThat(Gaps.outerRate(List.of(contrast, contrast), NY, NZ)).isCloseTo(0.2, within(0.005));
    }

    @Test
    void denseRandomAndComplementaryPatternsAreScattered() {
        var random = new SplittableRandom(1);
        assertThat(gaps((_, _) -> true)).isEqualTo(Gaps.SCATTERED);
        assertThat(gaps((y, _) -> y % 2 == 0)).isEqualTo(Gaps.SCATTERED);
        assertThat(gaps((_, _) -> random.nextDouble() < 0.15)).isEqualTo(Gaps.SCATTERED);
        assertThat(gaps((y, _) -> y % 4 == 0, (y, _) -> y % 4 == 2)).isEqualTo(Gaps.SCATTERED);
    }
}
