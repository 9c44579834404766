package org.relaxmap.mri.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.relaxmap.simulation.Scenario.PAPER_PROTOCOL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;

class RetrospectiveTest {
    private static final Plane PLANE = new Plane(64, 40);
    private static final Undersampling RECIPE = new Undersampling(Density.POISSON_DISK, Scheme.U1, 0.3, 12, 5);

    private record Ones(Shape shape, int coils, List<Sampling> samplings) implements KSpace {
        @Override
        public void read(int contrast, int ky, int kz, float[] samples) {
            Arrays.fill(samples, 1);
        }
    }

    private static List<Sampling> everyContrast(IntPredicate acquired) {
        return Collections.nCopies(12, new Sampling(64, 40, PLANE.where(acquired)));
    }

    private static KSpace undersampled(List<Sampling> acquired) {
        Geometry grid = Scenario.of(new Shape(2, 64, 40), 1).geometry();
        var scan = new Scan(
                PAPER_PROTOCOL, grid, List.of(new Slab(grid, new Ones(grid.shape(), 1, acquired), null)), null);
        return new Retrospective(scan).undersampled(RECIPE).slabs().getFirst().kspace();
    }

    @Test
    void aRectangleOrAnEllipseGetsThePatternThatWouldBePlayed() {
        List<Sampling> played = RECIPE.samplings(64, 40, PAPER_PROTOCOL);
        assertThat(undersampled(everyContrast(_ -> true)).samplings()).isEqualTo(played);
        assertThat(undersampled(everyContrast(line -> PLANE.radius(line) <= 1)).samplings())
                .isEqualTo(played);
    }

    @Test
    void droppedLinesCannotBeRead() {
        KSpace kspace = undersampled(everyContrast(_ -> true));
        float[] samples = new float[4];
        kspace.read(3, 32, 20, samples);
        assertThat(samples).containsOnly(1);
        kspace.read(3, 0, 0, samples);
        assertThat(samples).containsOnly(0);
    }

    @Test
    void aSmallerEllipseWithALostLineStillGivesTheExactRateFromAcquiredLines() {
        IntPredicate acquired = line -> PLANE.radius(line, 1) <= 1 && line != 500;
        assertThat(undersampled(everyContrast(acquired)).samplings())
                .allSatisfy(sampling ->
                        assertThat(Arrays.stream(sampling.lines())).hasSize(768).allMatch(acquired::test));
    }

    @Test
    void atReducedResolutionTheRateIsOfTheLinesAcquired() {
        IntPredicate acquired = line -> line / 40 >= 8 && line / 40 < 56;
        assertThat(undersampled(everyContrast(acquired)).samplings()).allSatisfy(sampling -> {
            assertThat(Arrays.stream(sampling.lines())).hasSize(576).allMatch(acquired::test);
            assertThat(sampling.has(26, 14) && sampling.has(37, 25)).isTrue();
        });
    }

    @Test
    void accelerationOrPartialFourierInAnyContrastIsRefused() {
        List<IntPredicate> gaps = List.of(line -> line / 40 % 2 == 0, line -> line / 40 >= 8, line -> line % 40 >= 10);
        for (IntPredicate acquired : gaps) {
            List<Sampling> samplings = new ArrayList<>(everyContrast(_ -> true));
            samplings.set(11, everyContrast(acquired).getFirst());
            assertThatThrownBy(() -> undersampled(samplings))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("needs a fully sampled scan");
        }
    }
}
