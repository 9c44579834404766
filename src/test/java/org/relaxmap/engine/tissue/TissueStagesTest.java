package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

/** The phase and the spoiling's correction, from k-space on. */
class TissueStagesTest {
    private static Reconstruction run(Simulation simulation, Settings settings) {
        return Engine.reconstruct(simulation.scan(), simulation.b1(), settings, Observer.NONE);
    }

    private static IntStream brain(Simulation simulation) {
        float[] brain = MapSet.values(simulation.brain());
        return IntStream.range(0, brain.length).filter(i -> brain[i] > 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"JOINT", "AMP_PE"})
    void thePhaseRisesWithTheEchoTimeWhereTheFieldIsHigh(Method method) {
        Simulation head = TinyScan.SIMULATION;
        MapSet truth = MapSet.of(head.truth());

        Reconstruction result =
                run(head, Settings.of(method).withMaxIterations(3).withKeepPhase(true));

        assertThat(result.phases()).hasSize(12);
        float[] early = MapSet.values(result.phases().get(4));
        float[] late = MapSet.values(result.phases().get(6));
        var errorHz = new Quantiles(
                brain(head),
                i -> Math.abs(Math.IEEEremainder(late[i] - early[i], 2 * Math.PI) / (2 * Math.PI * 0.016)
                        - head.offResonanceHz(truth.positionMm(i))));
        assertThat(errorHz.median()).isLessThan(0.6);
        assertThat(new Quantiles(brain(head), i -> Math.abs(head.offResonanceHz(truth.positionMm(i)))).median())
                .isGreaterThan(1.5);
    }

    @Test
    void theCorrectionForSpoilingGivesTheMapsOfIdealSpoiling() {
        var spoiling = new Spoiling(50, 6.3, 80, 0.8);
        var head = new Simulation(TinyScan.SCENARIO.withMishaps(Mishaps.NONE.withSpoiling(spoiling)));
        Settings settings = Settings.of(Method.LSQ);

        Reconstruction ideal = run(TinyScan.SIMULATION, settings);
        Reconstruction corrected = run(head, settings.withSpoiling(spoiling));

        assertThat(ratio(run(head, settings), ideal, MapKind.T1)).isGreaterThan(1.015);
        assertThat(ratio(corrected, ideal, MapKind.T1)).isCloseTo(1, within(0.003));
        assertThat(ratio(corrected, ideal, MapKind.PD)).isCloseTo(1, within(0.003));
        assertThat(corrected.findings()).extracting(Finding::id).contains("incomplete-spoiling", "no-brain");
        assertThat(corrected.phases()).isEmpty();
    }

    private static double ratio(Reconstruction result, Reconstruction reference, MapKind kind) {
        float[] values = MapSet.values(result.maps().get(kind));
        float[] wanted = MapSet.values(reference.maps().get(kind));
        return new Quantiles(brain(TinyScan.SIMULATION), i -> values[i] / wanted[i]).median();
    }
}
