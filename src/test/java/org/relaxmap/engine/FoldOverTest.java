package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;

class FoldOverTest {
    private static final Scenario WIDE = Scenario.of(new Shape(36, 60, 24), 8)
            .withPlanes(2)
            .withSnr(200)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.5, 16, 1));

    private static final Mishaps NARROW = Mishaps.NONE.withPhaseFieldOfView(0.55);
    private static final Simulation FOLDED = new Simulation(WIDE.withMishaps(NARROW));

    private static Reconstruction run(Simulation simulation, Method method, Set<Correction> corrections) {
        Settings settings = Settings.of(method).withCorrections(corrections);
        return Engine.reconstruct(simulation.scan(), simulation.b1(), settings, Observer.NONE);
    }

    /** In the middle half of the rows, where only ghosts can reach. */
    private static double errorInTheMiddle(Reconstruction result, Simulation simulation) {
        Shape shape = simulation.brain().geometry().shape();
        Volume middle = Volume.zeros(simulation.brain().geometry());
        for (int i = 0; i < middle.values().length; i++) {
            int y = i / shape.nx() % shape.ny();
            middle.values()[i] = Math.abs(y - shape.ny() / 2) < shape.ny() / 4
                    ? simulation.brain().values()[i]
                    : 0;
        }
        return Score.nrmse(result.maps().get(MapKind.R2STAR), simulation.truth().get(MapKind.R2STAR), middle);
    }

    private static List<Finding> foldOver(Reconstruction result) {
        return result.findings().stream()
                .filter(finding -> finding.id().equals("fold-over"))
                .toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"JOINT", "L1"})
    void theGhostsGoWhateverTheMethod(Method method) {
        Reconstruction corrected = run(FOLDED, method, Set.of(Correction.FOLDOVER));
        Reconstruction left = run(FOLDED, method, Set.of());
        assertThat(errorInTheMiddle(corrected, FOLDED)).isLessThan(0.8 * errorInTheMiddle(left, FOLDED));
        assertThat(foldOver(corrected)).singleElement().satisfies(finding -> {
            assertThat(finding.corrected()).isTrue();
            assertThat(finding.detail()).contains("left edge", "right edge").doesNotContain("superior");
            assertThat(finding.figures().get("depthMm")).isBetween(5.0, 35.0);
        });
        assertThat(corrected.leftOutShare()).isBetween(0.01, 0.4);
        Shape shape = corrected.mask().geometry().shape();
        float[] r2star = corrected.maps().get(MapKind.R2STAR).values();
        assertThat(IntStream.range(0, r2star.length)
                        .filter(i -> FOLDED.brain().values()[i] > 0
                                && corrected.mask().values()[i] == 0))
                .as("the brain that shares its voxels with the scalp")
                .hasSizeGreaterThan(20)
                .allMatch(i ->
                        r2star[i] == 0 && Math.abs(i / shape.nx() % shape.ny() - shape.ny() / 2) >= shape.ny() / 4);
        assertThat(foldOver(left)).singleElement().satisfies(finding -> {
            assertThat(finding.corrected()).isFalse();
            assertThat(finding.severity()).isEqualTo(Finding.Severity.DOUBTFUL);
        });
    }

    @Test
    void aSliceIsUnfoldedToo() {
        var slice = new Simulation(Scenario.of(new Shape(24, 96, 1), 8)
                .withSnr(200)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.6, 20, 1))
                .withMishaps(NARROW));
        Reconstruction corrected = run(slice, Method.JOINT, Set.of(Correction.FOLDOVER));
        assertThat(errorInTheMiddle(corrected, slice))
                .isLessThan(0.7 * errorInTheMiddle(run(slice, Method.JOINT, Set.of()), slice));
        assertThat(foldOver(corrected)).hasSize(1);
    }

    @Test
    void aHeadThatFitsIsNotTakenForAFoldedOneHoweverItMoves() {
        for (Mishaps mishaps : List.of(Mishaps.NONE, Mishaps.NONE.withRestlessness(5, 5))) {
            var simulation = new Simulation(WIDE.withMishaps(mishaps));
            assertThat(foldOver(run(simulation, Method.LSQ, Set.of(Correction.FOLDOVER))))
                    .isEmpty();
        }
    }
}
