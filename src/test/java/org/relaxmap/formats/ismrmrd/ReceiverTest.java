package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.AVERAGE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SAMPLE_TIME_US;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.correction.receiver.ReceiverGain;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Verdict;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** Gains and coils that differ between runs, from the files to the samples that the engine goes on with. */
class ReceiverTest extends ReaderCase {
    private static final int COILS = 8;
    private static final int NX = 64;
    private static final int NY = 56;
    private static final double NOISELESS = 1e6;
    private static final List<Double> ANGLES = List.of(5.0, 10.0, 20.0);
    private static final Scenario SLICE = Scenario.of(new Shape(NX, NY, 1), COILS)
            .withProtocol(Protocol.of(ANGLES, 36, List.of(7.0, 19.0)))
            .withSnr(NOISELESS);
    private static final Scan STILL = new Simulation(SLICE).scan();
    private static final Scan RESTLESS = new Simulation(SLICE.withMishaps(Mishaps.NONE
                    .withMotion(5, 4)
                    .withRestlessness(1, 1)
                    .withBreathing(3)
                    .withSpikes(2)))
            .scan();

    private final SplittableRandom random = new SplittableRandom(1);

    private record Levelled(Scan scan, List<Finding> findings) {
        Finding only(String kind, Verdict verdict) {
            assertThat(findings).extracting(Finding::id).containsExactly(kind);
            assertThat(Verdict.of(findings)).isEqualTo(verdict);
            return findings.getFirst();
        }
    }

    private static float deviation(double snr) {
        return (float) (Math.sqrt(STILL.noise().values()[0] / 2) * NOISELESS / snr);
    }

    private Line noisy(Line line, double snr) {
        Line.Values old = line.values();
        float deviation = deviation(snr);
        return line.fill(
                COILS,
                line.length(),
                (coil, i, part) -> old.at(coil, i, part) + deviation * (float) random.nextGaussian());
    }

    private Draft withRecords(Draft draft, double snr) {
        IntStream.range(0, 8)
                .forEach(_ -> draft.noise.add(
                        noisy(new Line(COILS, new float[2 * COILS * 128]), snr).flag(19)));
        return draft;
    }

    private Draft run(Scan head, int flip, double snr) {
        return new Draft(head).onlyFlip(flip, ANGLES.get(flip)).each(line -> noisy(line, snr));
    }

    private Draft[] runs(Scan head, double snr, boolean noiseRecords) {
        return IntStream.range(0, 3)
                .mapToObj(flip -> run(head, flip, snr))
                .map(run -> noiseRecords ? withRecords(run, snr) : run)
                .toArray(Draft[]::new);
    }

    private static void change(Draft run, Consumer<Line> change) {
        run.each(change).noise.forEach(change);
    }

    private static void amplify(Draft run, double decibels) {
        change(run, line -> line.scale((float) Math.pow(10, decibels / 20)));
    }

    private static Levelled levelled(Scan scan, boolean correct) {
        Remedy<Scan> remedy = ReceiverGain.measure(new Compute(Kernels.best(), new Parallel(2, () -> {})), scan);
        return new Levelled(correct ? remedy.applyTo(scan) : scan, remedy.findings(correct));
    }

    private void check(Consumer<Levelled> assertions, Draft... files) {
        reading(files).check(open -> assertions.accept(levelled(open.scan(), true)));
    }

    private void assertUntouched(Draft... files) {
        reading(files).check(open -> {
            Levelled result = levelled(open.scan(), true);
            assertThat(result.findings).noneMatch(Finding::warns);
            assertThat(result.scan).isSameAs(open.scan());
        });
    }

    private static float[] centre(Scan scan, int flip) {
        float[] samples = new float[2 * COILS * NX];
        scan.slabs().getFirst().kspace().read(2 * flip, NY / 2, 0, samples);
        return samples;
    }

    /** The factor that is left on a run, beside the still head. */
    private static double decibelsLeft(Scan scan, int flip) {
        float[] found = centre(scan, flip);
        float[] truth = centre(STILL, flip);
        return 20
                * Math.log10(IntStream.range(0, truth.length)
                                .mapToDouble(i -> (double) found[i] * truth[i])
                                .sum()
                        / IntStream.range(0, truth.length)
                                .mapToDouble(i -> (double) truth[i] * truth[i])
                                .sum());
    }

    private static void assertLevel(Scan scan, double toleranceDb) {
        for (int flip = 1; flip < 3; flip++) {
            assertThat(decibelsLeft(scan, flip)).isCloseTo(decibelsLeft(scan, 0), within(toleranceDb));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 30, 300, 1e4, 1e6})
    void equalGainsAreLeftAloneAtAnySnrWhateverTheHeadDoes(double snr) {
        assertUntouched(runs(STILL, snr, false));
        assertUntouched(runs(RESTLESS, snr, false));
        assertUntouched(runs(RESTLESS, snr, true));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 30, true",
        "2, 1, 30, false",
        "0, -6, 30, false",
        "1, 40, 10, true",
        "2, 1, 1e5, true",
        "2, 3, 1e3, false"
    })
    void aRunWithAnotherGainIsScaledBack(int flip, double decibels, double snr, boolean noiseRecords) {
        Draft[] runs = runs(STILL, snr, noiseRecords);
        amplify(runs[flip], decibels);
        check(
                result -> {
                    Finding finding = result.only("receiver-gain", Verdict.GOOD);
                    assertThat(finding.corrected()).isTrue();
                    assertThat(finding.detail())
                            .contains("of the run at " + ANGLES.get(flip).intValue() + "° is");
                    assertThat(finding.figures().get("gainDb")).isCloseTo(decibels, within(0.2));
                    assertLevel(result.scan, 0.2);
                },
                runs);
    }

    @Test
    void everyRunMayHaveItsOwnGainInOneFile() {
        Draft draft = new Draft(STILL).each(line -> noisy(line, 30).scale(1 + line.set()));
        check(result -> assertLevel(result.scan, 0.2), draft);
    }

    @Test
    void aGainIsFoundThroughMotionBreathingAndSpikes() {
        Draft[] runs = runs(RESTLESS, 30, false);
        amplify(runs[2], 1);
        check(
                result -> assertThat(result.only("receiver-gain", Verdict.GOOD)
                                .figures()
                                .get("gainDb"))
                        .isCloseTo(1, within(0.2)),
                runs);
    }

    @Test
    void aNoiseScanOrCopiesOfItDoNotHideAGain() {
        Draft noiseScan = withRecords(new Draft(STILL).keep(_ -> false), 30);
        Draft[] runs = runs(STILL, 30, false);
        amplify(runs[2], 6);
        check(result -> assertLevel(result.scan, 0.3), noiseScan, runs[0], runs[1], runs[2]);
        Arrays.stream(runs).forEach(run -> run.noise = noiseScan.noise);
        check(result -> assertLevel(result.scan, 0.3), runs);
    }

    @Test
    void noiseRecordsWithAGainOfTheirOwnChangeNothing() {
        Draft[] runs = runs(STILL, 30, true);
        runs[2].noise.forEach(line -> line.scale(2));
        assertUntouched(runs);
    }

    @Test
    void averagesAndAnotherBandwidthAreNoGain() {
        Draft averaged = run(STILL, 0, 30);
        averaged.lines.addAll(run(STILL, 0, 30).each(line -> line.set(AVERAGE, 1)).lines);
        Draft narrow = run(STILL, 2, 60).each(line -> line.set(SAMPLE_TIME_US, 20));
        assertUntouched(averaged, run(STILL, 1, 30), narrow);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aRunThatTheScannerMayHaveAveragedIsDoubted(int averages) {
        check(
                result -> assertThat(
                                result.only("receiver-gain", Verdict.DOUBTFUL).detail())
                        .contains("Averaging by the scanner"),
                run(STILL, 0, 30),
                run(STILL, 1, 30),
                run(STILL, 2, 30 * Math.sqrt(averages)));
    }

    @Test
    void interferenceInOneRunIsNoGain() {
        Draft[] runs = runs(STILL, 30, false);
        runs[1].each(line -> {
            Line.Values old = line.values();
            double phase = random.nextDouble(2 * Math.PI);
            line.fill(
                    COILS,
                    NX,
                    (coil, i, part) -> old.at(coil, i, part)
                            + 3 * deviation(30) * (float) Math.cos(phase + coil + 2.9 * i - part * Math.PI / 2));
        });
        assertUntouched(runs);
    }

    @Test
    void aGainThatIsNotToBeCorrectedIsStillReported() {
        Draft[] runs = runs(STILL, 30, true);
        amplify(runs[2], 1);
        reading(runs).check(open -> {
            Levelled result = levelled(open.scan(), false);
            assertThat(result.only("receiver-gain", Verdict.DOUBTFUL).corrected())
                    .isFalse();
            assertThat(result.scan).isSameAs(open.scan());
        });
    }

    private static void scaleCoil(Line line, int which, float factor) {
        Line.Values old = line.values();
        line.fill(COILS, line.length(), (coil, i, part) -> (coil == which ? factor : 1) * old.at(coil, i, part));
    }

    private static void assertLeftOut(Levelled result, String kind, String run) {
        assertThat(result.only(kind, Verdict.GOOD).detail()).contains("channel 3", run);
        for (int flip = 0; flip < 3; flip++) {
            assertThat(Arrays.copyOfRange(centre(result.scan, flip), 2 * 2 * NX, 3 * 2 * NX))
                    .containsOnly(0);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0, coil-dead", "2, 0, coil-dead", "1, 0.4, coil-changed", "2, -1, coil-changed"})
    void aCoilThatDiesOrChangesIsNamedAndLeftOutOfEveryRun(int flip, float factor, String kind) {
        Draft[] runs = runs(STILL, 30, true);
        change(runs[flip], line -> scaleCoil(line, 2, factor));
        check(result -> assertLeftOut(result, kind, ANGLES.get(flip).intValue() + "°"), runs);
    }

    @Test
    void aCoilMayDieToNoiseOrPartWay() {
        Draft[] runs = runs(STILL, 30, false);
        Draft unplugged = new Draft(STILL)
                .onlyFlip(2, 20)
                .each(line -> scaleCoil(line, 2, 0))
                .each(line -> noisy(line, 30));
        check(result -> assertLeftOut(result, "coil-dead", "20°"), runs[0], runs[1], unplugged);
        runs[2].each(line -> scaleCoil(line, 2, line.ky() > 48 ? 0 : 1));
        check(result -> assertLeftOut(result, "coil-dead", "part-way"), runs);
    }

    @Test
    void aCoilThatNeverWorkedIsNoChange() {
        Draft[] runs = runs(STILL, 30, true);
        Arrays.stream(runs).forEach(run -> change(run, line -> scaleCoil(line, 2, 0)));
        assertUntouched(runs);
    }

    @ParameterizedTest
    @CsvSource({"2, 0 5 2 3 4 1 6 7", "0, 1 2 3 4 5 6 7 0", "1, 7 6 5 4 3 2 1 0"})
    void channelsThatChangedPlacesArePutBack(int flip, String order) {
        Draft[] runs = runs(STILL, 30, true);
        float[] before = runs[flip].lines.stream()
                .filter(line -> line.ky() == NY / 2)
                .findFirst()
                .orElseThrow()
                .samples;
        change(
                runs[flip],
                line -> line.channels(Arrays.stream(order.split(" "))
                        .mapToInt(Integer::parseInt)
                        .toArray()));
        check(
                result -> {
                    assertThat(result.only("coil-order", Verdict.GOOD).detail())
                            .contains(ANGLES.get(flip).intValue() + "°");
                    assertThat(centre(result.scan, flip)).isEqualTo(before);
                },
                runs);
    }
}
