package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;

class AccuracyTest {
    private static final Scenario SLAB = Scenario.of(new Shape(64, 58, 36), 12)
            .withPlanes(8)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.35, 18, 1));

    @Test
    void everyMethodFindsTheMapsAndThePriorsBeatLeastSquares() {
        var simulation = new Simulation(SLAB);
        Map<Method, Map<MapKind, Double>> errors = new EnumMap<>(Method.class);
        for (Method method : Method.values()) {
            Reconstruction result = Scans.run(simulation, method);
            errors.put(method, Scans.errors(result, simulation));
            assertThat(errors.get(method).values()).as(method.id()).allMatch(error -> error < 0.2);
            assertThat(result.convergence().converged()).as(method.id()).isEqualTo(method != Method.GRASP);
            assertThat(result.warnings()).isEmpty();
        }
        for (MapKind kind : Score.KINDS) {
            for (Method other : List.of(Method.L1, Method.LSQ, Method.GRASP)) {
                assertThat(errors.get(Method.JOINT).get(kind))
                        .isLessThan(0.85 * errors.get(other).get(kind));
            }
            assertThat(errors.get(Method.AMP_PE).get(kind))
                    .isStrictlyBetween(
                            errors.get(Method.JOINT).get(kind),
                            errors.get(Method.L1).get(kind));
        }
        for (Method sparse : List.of(Method.AMP_PE, Method.L1)) {
            assertThat(errors.get(sparse).get(MapKind.T1))
                    .isLessThan(0.85 * errors.get(Method.LSQ).get(MapKind.T1));
        }
    }

    static Stream<Scenario> oddScans() {
        var uneven = new Protocol(
                List.of(new Excitation(6, 24, List.of(2.5, 9.0, 18.0)), new Excitation(21, 19, List.of(3.0, 12.0))));
        return Stream.of(
                Scenario.of(new Shape(45, 47, 35), 5).withPlanes(5).withProtocol(uneven),
                Scenario.of(new Shape(48, 44, 30), 1).withPlanes(4).withOversampling(true),
                Scenario.of(new Shape(40, 38, 26), 40).withPlanes(3).withOblique(true),
                Scenario.of(new Shape(61, 66, 1), 8));
    }

    @ParameterizedTest
    @MethodSource("oddScans")
    void aFullScanWithoutNoiseGivesTheTruthAtAnySize(Scenario scenario) {
        var simulation = new Simulation(scenario.withSnr(1e5));
        for (Method method : List.of(Method.AMP_PE, Method.JOINT)) {
            Reconstruction result = Scans.run(simulation, method);
            assertThat(Scans.errors(result, simulation).values())
                    .as(method.id())
                    .hasSize(3)
                    .allMatch(error -> error < 0.02);
            assertThat(result.convergence().converged()).isTrue();
        }
    }

    /** With one coil and no empty space, least squares is solved in one step, and further steps must do no harm. */
    @Test
    void aProblemThatIsSolvedAtOnceStaysSolved() {
        var simulation = new Simulation(Scenario.of(new Shape(48, 44, 32), 1)
                .withPlanes(6)
                .withSnr(1000)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.2, 12, 1)));
        Reconstruction first =
                Engine.reconstruct(simulation.scan(), null, Scans.limited(Method.AMP_PE, 1, 2), Observer.NONE);
        assertThat((double) first.estimates().get("residual")).isLessThan(0.01);
    }

    @Test
    void theMaskKeepsAllTissueAndMapsAreZeroOutsideIt() {
        var simulation = new Simulation(SLAB.withSnr(12));
        Reconstruction result = Scans.run(simulation, Method.JOINT);
        float[] mask = result.mask().values();
        float[] brain = simulation.brain().values();
        assertThat(mask).contains(0);
        for (int i = 0; i < mask.length; i++) {
            assertThat(mask[i]).isGreaterThanOrEqualTo(brain[i]);
            for (var map : result.maps().values()) {
                assertThat(map.values()[i]).isFinite().isLessThanOrEqualTo(mask[i] * Float.MAX_VALUE);
            }
        }
    }

    @Test
    void aScanGivesOnlyTheMapsThatItDetermines() {
        var oneFlip = new Simulation(SLAB.withProtocol(Protocol.of(List.of(12.0), 36, List.of(5.0, 15.0, 30.0))));
        Reconstruction decay = Scans.run(oneFlip, Method.AMP_PE);
        assertThat(decay.maps()).containsOnlyKeys(MapKind.R2STAR, MapKind.T2STAR);
        assertThat(Scans.errors(decay, oneFlip).get(MapKind.R2STAR)).isLessThan(0.25);

        var oneEcho = new Simulation(SLAB.withProtocol(Protocol.of(List.of(5.0, 20.0), 36, List.of(3.0))));
        Reconstruction recovery = Scans.run(oneEcho, Method.JOINT);
        assertThat(recovery.maps()).containsOnlyKeys(MapKind.T1, MapKind.PD, MapKind.R1);
        assertThat(Scans.errors(recovery, oneEcho).get(MapKind.T1)).isLessThan(0.2);

        var oneContrast = new Simulation(SLAB.withProtocol(Protocol.of(List.of(12.0), 36, List.of(5.0))));
        Reconstruction image = Scans.run(oneContrast, Method.JOINT);
        assertThat(image.maps()).isEmpty();
        assertThat(image.images()).hasSize(1);
    }
}
