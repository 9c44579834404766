package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

/** A head that moves and breathes, against its still twin. */
class CorrectionsTest {
    private static final Mishaps TIMED = Mishaps.NONE.withOrder(LineOrder.LINEAR);
    private static final Scenario HEAD = Scenario.of(new Shape(48, 48, 32), 8)
            .withSnr(35)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.4, 12, 1));

    private static final Simulation TWIN = new Simulation(HEAD.withMishaps(TIMED));
    private static final Reconstruction STILL = Scans.run(TWIN, Method.JOINT);

    private static Reconstruction uncorrected(Simulation simulation) {
        Settings settings = Settings.of(Method.JOINT).withCorrections(Set.of());
        return Engine.reconstruct(simulation.scan(), simulation.b1(), settings, Observer.NONE);
    }

    /** The error of T1 or R2*, whichever grew more, over the still twin's. */
    private static double harm(Reconstruction result, Simulation simulation) {
        Map<MapKind, Double> errors = Scans.errors(result, simulation);
        Map<MapKind, Double> least = Scans.errors(STILL, TWIN);
        return Math.max(
                errors.get(MapKind.T1) / least.get(MapKind.T1), errors.get(MapKind.R2STAR) / least.get(MapKind.R2STAR));
    }

    private static List<String> corrected(Reconstruction result) {
        return result.findings().stream()
                .filter(Finding::corrected)
                .map(Finding::id)
                .toList();
    }

    private static List<String> warned(Reconstruction result) {
        return result.findings().stream()
                .filter(Finding::warns)
                .map(Finding::id)
                .toList();
    }

    private static void assertPosesAreTrue(Reconstruction result, Simulation simulation) {
        for (RunTrace run : result.runs()) {
            List<HeadPose> truth = simulation.poses().get(run.run());
            assertThat(run.poses()).hasSameSizeAs(truth);
            for (int i = 0; i < truth.size(); i++) {
                HeadPose found = run.poses().get(i);
                assertThat(found.shiftMm().minus(truth.get(i).shiftMm()).length())
                        .isLessThan(0.6);
                assertThat(found.turnDeg().minus(truth.get(i).turnDeg()).length())
                        .isLessThan(0.6);
                assertThat(found.fromSeconds()).isCloseTo(truth.get(i).fromSeconds(), within(1.0));
            }
        }
    }

    private static void assertSizeIsTheChartsLargest(Reconstruction result, FindingKind kind) {
        List<HeadPose> poses =
                result.runs().stream().flatMap(run -> run.poses().stream()).toList();
        Map<String, Double> figures = result.findings().stream()
                .filter(finding -> finding.kind() == kind)
                .findFirst()
                .orElseThrow()
                .figures();
        assertThat(figures.get("shiftMm"))
                .isCloseTo(
                        poses.stream()
                                .mapToDouble(pose -> pose.shiftMm().length())
                                .max()
                                .orElseThrow(),
                        within(1e-6));
        assertThat(figures.get("turnDeg"))
                .isCloseTo(
                        poses.stream()
                                .mapToDouble(pose -> pose.turnDeg().length())
                                .max()
                                .orElseThrow(),
                        within(1e-6));
    }

    @Test
    void aStillHeadIsLeftAlone() {
        assertThat(STILL.verdict()).isEqualTo(Verdict.GOOD);
        assertThat(corrected(STILL)).isEmpty();
        assertThat(warned(STILL)).doesNotContain("b1-mismatch");
        assertThat(STILL.maps().get(MapKind.T1).values())
                .isEqualTo(uncorrected(TWIN).maps().get(MapKind.T1).values());
    }

    @Test
    void motionBreathingAndSpikesAreCorrectedTogetherOrElseNamed() {
        var simulation = new Simulation(
                HEAD.withMishaps(TIMED.withMotion(2.5, 2).withBreathing(2).withSpikes(10)));
        Reconstruction result = Scans.run(simulation, Method.JOINT);
        assertThat(harm(result, simulation)).isLessThan(1.35);
        assertThat(corrected(result)).containsExactlyInAnyOrder("spikes", "motion-between-runs", "frequency-swing");
        assertThat(result.verdict()).isEqualTo(Verdict.GOOD);
        assertPosesAreTrue(result, simulation);

        assertSizeIsTheChartsLargest(result, FindingKind.MOTION_BETWEEN_RUNS);

        Reconstruction left = uncorrected(simulation);
        assertThat(harm(left, simulation)).isGreaterThan(2);
        assertThat(corrected(left)).isEmpty();
        assertThat(warned(left)).contains("spikes", "motion-between-runs", "frequency-swing");
        assertThat(left.findings())
                .filteredOn(finding -> Set.of("spikes", "motion-between-runs", "frequency-swing")
                        .contains(finding.id()))
                .allSatisfy(finding -> assertThat(finding.detail())
                        .contains("correction switched on")
                        .doesNotContain("repeat the scan"));
        assertThat(left.verdict()).isNotEqualTo(Verdict.GOOD);
    }

    /** Still, this head's error is 0.034. With sensitivities that its ghosts have misled, it is twice that. */
    @Test
    void shallowBreathsLeaveNoGhostsInABrightDenseScan() {
        var simulation = new Simulation(Scenario.of(new Shape(64, 60, 36), 12)
                .withSnr(80)
                .withSeed(15)
                .withUndersampling(new Undersampling(Density.POISSON_DISK, Scheme.U2, 0.6, 14, 15))
                .withMishaps(TIMED.withBreathing(1.5)));
        assertThat(Scans.errors(Scans.run(simulation, Method.JOINT), simulation).get(MapKind.R2STAR))
                .isLessThan(0.038);
    }

    @Test
    void aMoveWithinARunIsTimedAndCorrected() {
        var simulation = new Simulation(HEAD.withMishaps(TIMED.withNod(4, 4)));
        Reconstruction result = Scans.run(simulation, Method.JOINT);
        assertThat(corrected(result)).containsExactly("motion-within-run");
        assertSizeIsTheChartsLargest(result, FindingKind.MOTION_WITHIN_RUN);
        assertPosesAreTrue(result, simulation);
        assertThat(harm(result, simulation)).isLessThan(1.35);
    }

    @Test
    void theFrequencyIsTracedWhateverTheOrderOfLines() {
        var simulation = new Simulation(
                HEAD.withMishaps(TIMED.withOrder(LineOrder.RANDOM).withBreathing(4)));
        Reconstruction result = Scans.run(simulation, Method.JOINT);
        assertThat(corrected(result)).containsExactly("frequency-swing");
        assertThat(harm(result, simulation)).isLessThan(1.15);
        assertThat(result.verdict()).isEqualTo(Verdict.GOOD);
        for (RunTrace run : result.runs()) {
            double[] found = run.frequencyHz().stream().mapToDouble(hz -> hz).toArray();
            double[] truth = IntStream.range(0, found.length)
                    .mapToDouble(
                            i -> simulation.frequencyHz(run.run(), run.seconds().get(i)))
                    .toArray();
            assertThat(new PearsonsCorrelation().correlation(found, truth)).isGreaterThan(0.9);
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 0", "0, 20"})
    void inScatteredOrderEvenASwingThatWrapsTheLateEchoesLeavesGoodMaps(double breathingHz, double driftHz) {
        var simulation = new Simulation(HEAD.withMishaps(
                TIMED.withOrder(LineOrder.RANDOM).withBreathing(breathingHz).withDrift(driftHz)));
        Reconstruction result = Scans.run(simulation, Method.JOINT);

        assertThat(corrected(result)).contains("frequency-swing");
        assertThat(harm(result, simulation)).isLessThan(1.2);
        assertThat(result.verdict()).isEqualTo(Verdict.GOOD);
    }

    @Test
    void aDriftThatWouldShiftTheLateEchoesIsCorrected() {
        var simulation = new Simulation(HEAD.withMishaps(TIMED.withDrift(15)));
        Reconstruction result = Scans.run(simulation, Method.JOINT);
        assertThat(corrected(result)).containsExactly("frequency-swing");
        assertThat(harm(result, simulation)).isLessThan(1.15);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLopsidedAnatomyOfAFewPlanesPassesForNoDriftOrMove(long seed) {
        Scenario planes = TinyScan.SCENARIO
                .withSeed(seed)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.5, 16, seed))
                .withMishaps(TIMED);
        assertThat(corrected(Scans.run(new Simulation(planes), Method.LSQ))).isEmpty();
    }

    @Test
    void deepBreathsInTwoRunsAreNotGoodHoweverShortTheEchoes() {
        Scenario head = HEAD.withProtocol(Protocol.of(List.of(6.0, 21.0), 36, List.of(3.0, 8.0, 13.0)))
                .withMishaps(TIMED.withBreathing(4));
        Reconstruction result = Scans.run(new Simulation(head), Method.LSQ);
        assertThat(warned(result)).contains("frequency-swing");
        assertThat(result.verdict()).isNotEqualTo(Verdict.GOOD);
    }

    @Test
    void aVeryRestlessHeadIsUnusableAndPassesForNoBreathing() {
        var simulation = new Simulation(HEAD.withMishaps(TIMED.withRestlessness(4, 4)));
        Reconstruction result = Scans.run(simulation, Method.LSQ);
        assertThat(warned(result)).contains("restless");
        assertThat(corrected(result)).doesNotContain("frequency-swing");
        assertThat(result.verdict()).isEqualTo(Verdict.UNUSABLE);
    }

    @Test
    void aMoveInASliceIsFlagged() {
        Scenario slice = Scenario.of(new Shape(96, 96, 1), 8).withUndersampling(null);
        assertThat(Scans.run(new Simulation(slice.withMishaps(TIMED)), Method.LSQ)
                        .verdict())
                .isEqualTo(Verdict.GOOD);
        Reconstruction moved = Scans.run(new Simulation(slice.withMishaps(TIMED.withMotion(3, 3))), Method.LSQ);
        assertThat(warned(moved)).contains("motion-between-runs");
        assertThat(moved.verdict()).isNotEqualTo(Verdict.GOOD);
    }

    @Test
    void aSlabThatIsThinnerThanTheCoarseSearchShowsNoMove() {
        var thin = new Simulation(Scenario.of(new Shape(256, 96, 48), 8)
                .withPlanes(12)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.2, 16, 1)));
        Settings settings = Settings.of(Method.LSQ).withMaxIterations(1);
        assertThat(corrected(Engine.reconstruct(thin.scan(), thin.b1(), settings, Observer.NONE)))
                .isEmpty();
    }
}
