package org.relaxmap.mri.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.simulation.Scenario.PAPER_PROTOCOL;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.Sampling;

class LatticeTest {
    /** The rows are ky = −2 to 1 and the columns kz = −3 to 2, with no full centre. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            grappa-2,    xxxxxx ...... xxxxxx ......
            grappa-2x2,  .x.x.x ...... .x.x.x ......
            caipi-2x2,   x.x.x. ...... .x.x.x ......
            CAIPI-1x3-1, .x..x. ..x..x x..x.. .x..x.
            """)
    void aLatticeRunsThroughTheCentre(String name, String expected) {
        Pattern pattern = Pattern.named(name).orElseThrow();
        Sampling sampling = new Undersampling(pattern, Scheme.U4, Undersampling.rateOf(pattern, 0.1), 0, 1)
                .samplings(30, 21, PAPER_PROTOCOL)
                .getFirst();

        assertThat(IntStream.range(13, 17)
                        .mapToObj(ky -> IntStream.range(7, 13)
                                .mapToObj(kz -> sampling.has(ky, kz) ? "x" : ".")
                                .collect(Collectors.joining()))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            grappa, 0.5,  96, grappa-2x1
            grappa, 0.25, 96, grappa-2x2
            grappa, 0.17, 96, grappa-3x2
            caipi,  0.5,  96, caipi-1x2-1
            caipi,  0.25, 96, caipi-2x2-1
            caipi,  0.2,  96, caipi-1x5-2
            caipi,  0.33, 1,  grappa-3x1
            """)
    void aRateChoosesTheMostEvenLattice(String family, double rate, int nz, String expected) {
        var recipe = new Undersampling(Pattern.named(family).orElseThrow(), Scheme.U4, rate, null, 1);

        assertThat(recipe.on(232, nz).pattern().id()).isEqualTo(expected);
        assertThat(recipe.on(232, nz).samplings(232, nz, PAPER_PROTOCOL))
                .isEqualTo(recipe.samplings(232, nz, PAPER_PROTOCOL));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"grappa-1x1", "grappa-0x2", "grappa-2x2-1", "caipi-2", "caipi-2x2-2", "caipi-9x9", "caipi-"})
    void whatIsNoLatticeHasNoName(String name) {
        assertThat(Pattern.named(name)).isEmpty();
    }

    @Test
    void movedLatticesHaveAsManyLinesAndFillTheEllipseTogether() {
        var schedule =
                new Schedule(new Undersampling(new Lattice(2, 2, 1), Scheme.U3, 0.25, 24, 1), 232, 96, PAPER_PROTOCOL);
        List<Integer> counts =
                schedule.samplings().stream().map(Sampling::count).distinct().toList();

        assertThat(counts).hasSize(1);
        assertThat(schedule.coverage()).isBetween(0.77, 0.79);
    }
}
