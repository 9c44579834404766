package org.relaxmap.pipeline.b1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;
import org.relaxmap.pipeline.options.B1Options;
import org.relaxmap.pipeline.options.OptionFields;
import org.relaxmap.pipeline.options.OptionsJson;
import org.relaxmap.pipeline.options.ScanOptions;

class FlipAngleCalibrationTest {
    private static final double HEAD_RADIUS_MM = 70;
    private static final Geometry SCAN = Geometry.centredAt(
            new Shape(20, 20, 20), Vec3.ZERO, new Vec3(6.4, 4.8, 0), new Vec3(-4.8, 6.4, 0), new Vec3(0, 0, -8));
    private static final Geometry COARSE = Geometry.centredAt(
            new Shape(25, 25, 25), new Vec3(1, 2, 3), new Vec3(0, 0, 10), new Vec3(-10, 0, 0), new Vec3(0, 10, 0));

    private static final Geometry FINE = Geometry.centredAt(
            new Shape(40, 40, 40), Vec3.ZERO, new Vec3(4, 0, 0), new Vec3(0, 4, 0), new Vec3(0, 0, 4));

    private final Notes notes = new Notes();

    @TempDir
    Path folder;

    private record NoSamples(Shape shape, int coils, List<Sampling> samplings) implements KSpace {
        @Override
        public void read(int contrast, int ky, int kz, float[] samples) {
            throw new AssertionError("Calibration reads no samples");
        }
    }

    private static double truth(Vec3 mm) {
        return 1 + 0.001 * mm.x() - 0.0005 * mm.y() + 0.0015 * mm.z();
    }

    private static Volume sampled(Geometry grid, ToDoubleFunction<Vec3> value) {
        Volume volume = Volume.zeros(grid);
        int n = grid.shape().nx();
        for (int i = 0; i < volume.values().length; i++) {
            int y = i / n % n;
            int z = i / n / n;
            volume.values()[i] = (float) value.applyAsDouble(grid.positionMm(i % n, y, z));
        }
        return volume;
    }

    private static Volume head() {
        return sampled(SCAN, mm -> mm.length() < HEAD_RADIUS_MM ? 1 : 0);
    }

    private NamedFile image(Geometry grid, ToDoubleFunction<Vec3> value) throws IOException {
        Path path = Files.createTempFile(folder, "image", ".nii.gz");
        Nifti.write(path, sampled(grid, value), "");
        return new NamedFile(path, "image");
    }

    private Volume calibrate(NamedFile b1, List<NamedFile> pair, NamedFile pulse, String json) {

        var slab = new Slab(SCAN, new NoSamples(SCAN.shape(), 1, List.of()), null);
        var scan = new Scan(Protocol.of(List.of(5.0, 20.0), 30, List.of(5.0)), SCAN, List.of(slab), null);
        B1Options options = ScanOptions.read(OptionFields.of(
                        OptionsJson.parse(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8)), ScanOptions.NAMES))
                .b1();
        options.requireMatch(!pair.isEmpty(), pulse != null);
        var calibration = new FlipAngleCalibration(
                scan,
                null,
                Identity.UNKNOWN,
                new B1Files(b1 == null ? List.of() : List.of(b1), pair, pulse),
                options,
                FlipAngleCalibration.RUN_VOXELS,
                notes);
        Volume ratio = calibration.ratio(() -> {});
        calibration.judgeWithin(head());
        calibration.judgePlacement();
        return ratio;
    }

    private Volume calibrate(NamedFile b1, String json) {
        return calibrate(b1, List.of(), null, json);
    }

    @ParameterizedTest
    @CsvSource({"true, 20, true", "true, 0, false", "false, 20, false"})
    void aMapWithItsOwnCentreIsDoubtedWhereTheScansPositionIsNotSure(boolean unsure, double apartMm, boolean doubted)
            throws IOException {
        if (unsure) {
            notes.caution(FindingKind.GEOMETRY_UNKNOWN, "The table may have moved.");
        }
        Geometry grid = Geometry.centredAt(
                COARSE.shape(),
                SCAN.centreMm().plus(new Vec3(0, 0, apartMm)),
                COARSE.stepXMm(),
                COARSE.stepYMm(),
                COARSE.stepZMm());

        calibrate(image(grid, FlipAngleCalibrationTest::truth), "{}");

        assertThat(notes.findings().stream().anyMatch(finding -> finding.kind() == FindingKind.B1_UNPLACED))
                .isEqualTo(doubted);
    }

    private static double worstErrorInHead(Volume ratio) {
        float[] expected = sampled(SCAN, FlipAngleCalibrationTest::truth).values();
        float[] head = head().values();
        return IntStream.range(0, head.length)
                .mapToDouble(i -> head[i] * Math.abs(ratio.values()[i] - expected[i]))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1   | {}                                                | ratio, inferred
            100 | {'b1Unit': 'percent'}                             | percent, as stated
            60  | {'b1Unit': 'degrees', 'b1NominalAngleDeg': 60}     | degrees, as stated
            800 | {'b1Unit': 'degrees-x10', 'b1NominalAngleDeg': 80} | degrees-x10, as stated
            900 | {'b1NominalAngleDeg': 90}                         | degrees-x10, inferred
            """)
    void everyUnitGivesTheSameRatioFromAnotherGrid(double nominal, String json, String recorded) throws IOException {
        assertThat(worstErrorInHead(calibrate(image(COARSE, mm -> nominal * truth(mm)), json)))
                .isLessThan(1e-5);
        assertThat(notes.interpretations()).anyMatch(text -> text.contains(recorded));
        assertThat(notes.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, Double.NaN, -1, Double.POSITIVE_INFINITY})
    void gapsOutsideTheHeadDoNotBleedIntoIt(double gap) throws IOException {
        Volume ratio = calibrate(image(COARSE, mm -> mm.length() < HEAD_RADIUS_MM ? truth(mm) : gap), "{}");
        assertThat(worstErrorInHead(ratio)).isLessThan(0.02);
        assertThat(IntStream.range(0, ratio.values().length)
                        .mapToDouble(i -> ratio.values()[i])
                        .boxed())
                .allMatch(value -> value > 0.8 && value < 1.2);
        assertThat(notes.warnings()).isEmpty();
    }

    @Test
    void aSlabProfileThatFallsToNearZeroIsKept() throws IOException {
        Volume ratio = calibrate(image(SCAN, mm -> Math.abs(mm.z()) > 60 ? 0.02 : 1.1), "{}");
        assertThat(ratio.at(10, 10, 0)).isCloseTo(0.02f, within(1e-4f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            100 | {}                                                | "b1Unit" to "percent"
            800 | {}                                                | degrees-x10
            100 | {'b1Unit': 'ratio'}                               | implausible
            1   | {'b1Unit': 'percent'}                             | implausible
            800 | {'b1Unit': 'percent'}                             | implausible
            100 | {'b1Unit': 'degrees-x10', 'b1NominalAngleDeg': 80} | implausible
            0   | {}                                                | no value above zero
            """)
    void refusesAnUnclearOrImplausibleUnit(double nominal, String json, String cause) throws IOException {
        NamedFile map = image(COARSE, mm -> nominal * truth(mm));
        assertThatThrownBy(() -> calibrate(map, json))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void refusesAMapOfAnotherPlace() throws IOException {
        NamedFile far = image(
                new Geometry(COARSE.shape(), new Vec3(0, 0, 400), COARSE.stepXMm(), COARSE.stepYMm(), COARSE.stepZMm()),
                _ -> 1);
        assertThatThrownBy(() -> calibrate(far, "{}")).hasMessageContaining("does not overlap");
    }

    @Test
    void warnsOfAMapThatCoversHalfTheHead() throws IOException {
        calibrate(
                image(
                        new Geometry(
                                COARSE.shape(),
                                new Vec3(120, -120, 4),
                                COARSE.stepXMm(),
                                COARSE.stepYMm(),
                                COARSE.stepZMm()),
                        _ -> 1),
                "{}");
        assertThat(notes.warnings()).singleElement().asString().containsPattern("covers only 5\\d %");
    }

    @ParameterizedTest
    @CsvSource({"0.04, 0, DOUBTFUL", "0.15, 20, UNUSABLE", "0.45, 0, UNUSABLE"})
    void anAnatomicalImageIsNoTransmitField(double contrast, int smoothingMm, Verdict verdict) throws IOException {
        NamedFile folded = image(
                FINE,
                mm -> 1 + contrast * Math.signum(Math.sin(mm.x() / 4) + Math.sin(mm.y() / 3) + Math.sin(mm.z() / 3.5)));
        calibrate(folded, "{'b1SmoothingMm': " + smoothingMm + "}");
        assertThat(notes.findings()).extracting(Finding::id).containsExactly("b1-not-smooth");
        assertThat(Verdict.of(notes.findings())).isEqualTo(verdict);
    }

    @Test
    void aSteepFieldWithStripedSlicesAndSomeNoiseIsSound() throws IOException {
        var random = new Random(1);
        calibrate(
                image(
                        FINE,
                        mm -> (0.5 + Math.exp(-mm.dot(mm) / 3000))
                                * (1 + 0.05 * Math.cos(mm.z() * Math.PI / 4) + 0.02 * random.nextGaussian())),
                "{}");
        assertThat(notes.findings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, b1-noisy", "12, "})
    void noiseIsNotTakenForAnatomyAndSmoothingCuresIt(int smoothingMm, String kind) throws IOException {
        var random = new Random(1);
        calibrate(
                image(FINE, mm -> truth(mm) + 0.07 * random.nextGaussian()), "{'b1SmoothingMm': " + smoothingMm + "}");
        assertThat(notes.findings())
                .extracting(Finding::id)
                .isEqualTo(Stream.ofNullable(kind).toList());
    }

    private NamedFile slices(int count) throws IOException {
        Path path = folder.resolve("slices.nii.gz");
        Volume thin = Volume.zeros(Geometry.centredAt(
                new Shape(20, 20, count), new Vec3(0, 0, 4), SCAN.stepXMm(), SCAN.stepYMm(), new Vec3(0, 0, 3)));
        Arrays.fill(thin.values(), 1);
        Nifti.write(path, thin, "");
        return new NamedFile(path, "slices");
    }

    @Test
    void aMapThatIsTooThinIsCalledSo() throws IOException {
        assertThatThrownBy(() -> calibrate(slices(1), "{}"))
                .hasMessageContaining("too thin: it spans 3 mm where the scan spans 160 mm");
        calibrate(slices(12), "{}");
        assertThat(notes.findings()).extracting(Finding::id).containsExactly("b1-too-thin", "b1-coverage");
        assertThat(Verdict.of(notes.findings())).isEqualTo(Verdict.DOUBTFUL);
    }

    @Test
    void warnsThatT1IsUncorrectedWithoutAMap() {
        assertThat(calibrate(null, "{}")).isNull();
        assertThat(notes.warnings()).singleElement().asString().contains("B1", "uncorrected");
    }

    @Test
    void smoothingLowersNoiseAndKeepsTheField() throws IOException {
        var random = new Random(3);
        NamedFile noisy = image(COARSE, mm -> truth(mm) + 0.03 * random.nextGaussian());
        assertThat(worstErrorInHead(calibrate(noisy, "{'b1SmoothingMm': 30}")))
                .isLessThan(worstErrorInHead(calibrate(noisy, "{}")) / 3);
    }

    private NamedFile excitedBy(double nominalDeg) throws IOException {
        var random = new Random((long) nominalDeg);
        return image(
                COARSE,
                mm -> mm.length() < 90
                        ? (900 + mm.y()) * Math.sin(Math.toRadians(nominalDeg) * truth(mm))
                        : 20 * random.nextDouble());
    }

    @Test
    void aDoubleAnglePairGivesTheField() throws IOException {
        assertThat(worstErrorInHead(
                        calibrate(null, List.of(excitedBy(60), excitedBy(120)), null, "{'doubleAngleDeg': 60}")))
                .isLessThan(1e-4);
    }

    @Test
    void refusesAPairThatIsSwappedRepeatedOrWithoutItsAngle() throws IOException {
        NamedFile low = excitedBy(30);
        NamedFile high = excitedBy(60);
        assertThatThrownBy(() -> calibrate(null, List.of(high, low), null, "{'doubleAngleDeg': 30}"))
                .hasMessageContaining("lower angle comes first");
        assertThatThrownBy(() -> calibrate(null, List.of(low, low), null, "{'doubleAngleDeg': 60}"))
                .hasMessageContaining("the same");
        assertThatThrownBy(() -> calibrate(null, List.of(low, high), null, "{}"))
                .hasMessageContaining("doubleAngleDeg");
    }

    @Test
    void theSlabProfileMultipliesTheMapAndIsHalfAtTheSlabsFaces() throws IOException {
        Volume ratio = calibrate(
                image(COARSE, _ -> 1.2), "{'pulse': {'timeBandwidth': 8, 'slabThicknessMm': 96, 'offsetMm': 8}}");
        assertThat(ratio.at(3, 4, 11)).isCloseTo(1.2f, within(1e-4f));
        assertThat(ratio.at(3, 4, 5)).isCloseTo(0.6f, within(0.01f));
        assertThat(ratio.at(3, 4, 17)).isCloseTo(0.6f, within(0.01f));
        assertThat(ratio.at(3, 4, 0)).isLessThan(0.02f);
    }

    @Test
    void aWaveformIsScaledToTheSlabByItsOwnWidth() throws IOException {
        List<String> gaussian = IntStream.range(-50, 51)
                .mapToObj(i -> String.valueOf(Math.exp(-i * i / 200.0)))
                .toList();
        NamedFile waveform = new NamedFile(Files.write(folder.resolve("pulse.txt"), gaussian), "pulse");
        Volume ratio = calibrate(null, List.of(), waveform, "{'pulse': {'slabThicknessMm': 96, 'flipAngleDeg': 1}}");
        for (int z = 0; z < 20; z++) {
            assertThat((double) ratio.at(0, 0, z)).isCloseTo(Math.pow(0.5, Math.pow((z - 10) / 6.0, 2)), within(0.002));
        }
    }
}
