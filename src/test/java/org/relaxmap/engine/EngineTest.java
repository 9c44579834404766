package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class EngineTest {
    private static final Simulation TINY = TinyScan.SIMULATION;
    private static final Scan SCAN = TINY.scan();

    private static Reconstruction run(Scan scan, Settings settings) {
        return Engine.reconstruct(scan, TINY.b1(), settings, Observer.NONE);
    }

    private static void assertSameMaps(Reconstruction actual, Reconstruction expected, double nrmse) {
        assertThat(actual.maps()).hasSize(5).allSatisfy((kind, map) -> {
            if (kind != MapKind.T2STAR && kind != MapKind.R1) {
                assertThat(Score.nrmse(map, expected.maps().get(kind), TINY.brain()))
                        .isLessThan(nrmse);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void theThreadCountNeverChangesABit(Method method) {
        int iterations = method == Method.GRASP ? 2 : 24;
        Reconstruction one = run(SCAN, Scans.limited(method, iterations, 1));
        Reconstruction three = run(SCAN, Scans.limited(method, iterations, 3));
        for (MapKind kind : one.maps().keySet()) {
            assertThat(three.maps().get(kind).values())
                    .isEqualTo(one.maps().get(kind).values());
        }
        assertThat(three.convergence()).isEqualTo(one.convergence());
        assertThat(three.estimates()).isEqualTo(one.estimates());
    }

    @ParameterizedTest
    @EnumSource(names = {"AMP_PE", "JOINT"})
    void theVectorPathRunsAndAgreesWithTheScalarOne(Method method) {
        Settings settings = Scans.limited(method, 22, 2);
        Reconstruction vector = run(SCAN, settings);
        Reconstruction scalar = Engine.reconstruct(SCAN, TINY.b1(), settings, Observer.NONE, Kernels.scalar());
        assertThat(vector.vectorLanes()).isGreaterThanOrEqualTo(4);
        assertThat(scalar.vectorLanes()).isEqualTo(1);
        assertSameMaps(vector, scalar, 0.003);
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-12f, 3e14f})
    void theReceiversScaleDoesNotMatter(float gain) {
        Settings settings = Settings.of(Method.AMP_PE);
        assertSameMaps(run(Scans.amplified(SCAN, gain), settings), run(SCAN, settings), 0.003);
    }

    @Test
    void withoutNoiseRecordsTheMapsAreAsGood() {
        Settings settings = Settings.of(Method.JOINT);
        Reconstruction blind = run(new Scan(SCAN.protocol(), SCAN.geometry(), SCAN.slabs(), null), settings);
        assertThat(blind.estimates()).containsEntry("noiseSource", "outer k-space");
        var clean = Scans.errors(run(SCAN, settings), TINY);
        for (MapKind kind : List.of(MapKind.T1, MapKind.R2STAR)) {
            assertThat(Scans.errors(blind, TINY).get(kind)).isLessThan(1.15 * clean.get(kind));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRunThatReachesItsLimitIsNotConverged(Method method) {
        List<Iteration> history = new ArrayList<>();
        List<Double> fractions = new ArrayList<>();
        Reconstruction result = Engine.reconstruct(SCAN, null, Scans.limited(method, 2, 2), new Observer() {
            @Override
            public void progress(String stage, double fraction) {
                fractions.add(fraction);
            }

            @Override
            public void iteration(Iteration iteration) {
                history.add(iteration);
            }
        });
        assertThat(result.convergence().converged()).isFalse();
        assertThat(result.convergence().reason()).contains("iteration limit");
        assertThat(fractions).isSorted().startsWith(0.0).endsWith(1.0);
        assertThat(history).extracting(Iteration::number).containsExactly(1, 2);
        assertThat(history.getLast().residual()).isBetween(0.01, 0.5);
        assertThat(history.getLast().lambda()).hasSize(method == Method.AMP_PE ? 12 : 0);
    }

    @Test
    void everyLineIsReadWithinAStageThatIsTimed() {
        var stage = new AtomicReference<>("none");
        Set<String> reading = ConcurrentHashMap.newKeySet();
        Scan watched = Scans.edited(SCAN, Scans.samplings(SCAN), SCAN.noise(), (_, _, _) -> reading.add(stage.get()));
        Reconstruction result = Engine.reconstruct(watched, null, Scans.limited(Method.LSQ, 1, 2), new Observer() {
            @Override
            public void progress(String name, double fraction) {
                stage.set(name);
            }
        });
        assertThat(reading)
                .contains("surveying", "reading")
                .isSubsetOf(result.stageSeconds().keySet());
    }

    @Test
    void ampPeEstimatesTheNoiseOfAFullScan() {
        var simulation =
                new Simulation(TinyScan.SCENARIO.withUndersampling(null).withSnr(10));
        assertThat((double) Scans.run(simulation, Method.AMP_PE).estimates().get("noiseVariance"))
                .isBetween(0.7, 1.4);
    }

    @Test
    void aDivergingRunFailsAndSaysSo() {
        var overshooting = Settings.of(Method.AMP_PE).withDamping(40.0);
        assertThatThrownBy(() -> run(SCAN, overshooting))
                .isInstanceOf(DivergedException.class)
                .hasMessageContaining("diverged in iteration");
    }

    @Test
    void dataThatNoImageExplainsGetAWarning() {
        Scan spiky = Scans.edited(SCAN, Scans.samplings(SCAN), SCAN.noise(), (ky, kz, samples) -> {
            var random = new Random(ky * 1000L + kz);
            for (int i = 0; Math.abs(ky - 16) > 8 && i < samples.length; i++) {
                samples[i] *= (float) (20 * random.nextGaussian());
            }
        });
        Reconstruction result = run(spiky, Settings.of(Method.JOINT));
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("unexplained"));
        assertThat(result.verdict()).isEqualTo(Verdict.UNUSABLE);
    }

    @Test
    void theObserverCanStopARun() {
        var stop = new IllegalStateException();
        Observer stopping = new Observer() {
            @Override
            public void checkpoint() {
                throw stop;
            }
        };
        assertThatThrownBy(() -> Engine.reconstruct(SCAN, null, Settings.of(Method.JOINT), stopping))
                .isSameAs(stop);
    }

    @Test
    void everyOtherLineNeedsReferenceLines() {
        var full = new Simulation(TinyScan.SCENARIO.withUndersampling(null).withSnr(1000));
        Slab slab = full.scan().slabs().getFirst();
        var evenRows = new BitSet();
        IntStream.range(0, 32 * 24).filter(line -> line / 24 % 2 == 0).forEach(evenRows::set);
        Scan bare = Scans.edited(
                full.scan(),
                Collections.nCopies(12, new Sampling(32, 24, evenRows)),
                full.scan().noise(),
                (_, _, _) -> {});
        assertThatThrownBy(() -> Engine.check(bare))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no calibration centre");

        var reference = Scans.edited(slab.kspace(), List.of(Sampling.full(32, 24)), (_, _, _) -> {});
        var slabs = List.of(new Slab(slab.encoded(), bare.slabs().getFirst().kspace(), reference));
        Reconstruction result =
                run(new Scan(bare.protocol(), bare.geometry(), slabs, bare.noise()), Settings.of(Method.JOINT));
        assertThat(Scans.errors(result, full).get(MapKind.T1)).isLessThan(0.1);
    }

    @Test
    void aScanOfNothingIsRefused() {
        Scan silent =
                Scans.edited(SCAN, Scans.samplings(SCAN), SCAN.noise(), (_, _, samples) -> Arrays.fill(samples, 0));
        assertThatThrownBy(() -> run(silent, Settings.of(Method.AMP_PE)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no signal");
    }

    @ParameterizedTest
    @EnumSource(names = {"AMP_PE", "JOINT"})
    void slicesBeyondTheHeadStayEmptyAndSpoilNothing(Method method) {
        var slice = new Simulation(Scenario.of(new Shape(40, 36, 1), 4));
        Scan one = slice.scan();
        Slab head = one.slabs().getFirst();
        List<Slab> slabs = new ArrayList<>(List.of(head));
        double deviation = Math.sqrt(one.noise().values()[0] / 2);
        for (double level : new double[] {0, 1.3}) {
            Scans.Edit noise = (ky, _, samples) -> {
                var random = new Random(7919L * ky);
                for (int i = 0; i < samples.length; i++) {
                    samples[i] = (float) (level * deviation * random.nextGaussian());
                }
            };
            slabs.add(new Slab(head.encoded(), Scans.edited(head.kspace(), Scans.samplings(one), noise), null));
        }
        Geometry flat = one.geometry();
        var stack = new Geometry(new Shape(40, 36, 3), flat.originMm(), flat.stepXMm(), flat.stepYMm(), flat.stepZMm());
        Reconstruction result = Engine.reconstruct(
                new Scan(one.protocol(), stack, slabs, one.noise()), slice.b1(), Settings.of(method), Observer.NONE);
        Volume t1 = result.maps().get(MapKind.T1);
        assertThat(Score.nrmse(
                        t1.resampledTo(flat), Scans.run(slice, method).maps().get(MapKind.T1), slice.brain()))
                .isLessThan(1e-4);
        assertThat(t1.at(20, 18, 1)).isZero();
        Volume density = result.maps().get(MapKind.PD);
        assertThat(density.at(20, 18, 2)).isLessThan(0.1f * density.at(20, 18, 0));
        assertThat(result.convergence().converged()).isTrue();
    }

    @Test
    void graspRefusesAScanThatLacksAMap() {
        var oneFlip = new Scan(
                Protocol.of(List.of(5.0), 36, List.of(7.0, 15.0)), SCAN.geometry(), SCAN.slabs(), SCAN.noise());
        assertThatThrownBy(() -> Engine.memoryBytes(oneFlip, Settings.of(Method.GRASP)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("two flip angles");
    }

    @Test
    void croppedAndInterpolatedMapsKeepTheirPlace() {
        Geometry grid = SCAN.geometry();
        Geometry finer = Geometry.centredAt(
                new Shape(5, 44, 21),
                grid.centreMm(),
                grid.stepXMm(),
                grid.stepYMm().times(0.5),
                grid.stepZMm());
        Settings settings = Scans.limited(Method.LSQ, 3, 2);
        Volume plain = run(SCAN, settings).images().getFirst();
        Volume zoomed = run(new Scan(SCAN.protocol(), finer, SCAN.slabs(), SCAN.noise()), settings)
                .images()
                .getFirst();
        Geometry shared = Geometry.centredAt(
                new Shape(5, 21, 21), grid.centreMm(), grid.stepXMm(), grid.stepYMm(), grid.stepZMm());
        Volume expected = plain.resampledTo(shared);
        assertThat(zoomed.geometry()).isEqualTo(finer);
        assertThat(Score.nrmse(zoomed.resampledTo(shared), expected, expected)).isLessThan(0.02);
    }
}
