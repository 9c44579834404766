package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.relaxmap.pipeline.ImagePhantom.GRID;
import static org.relaxmap.pipeline.ImagePhantom.error;
import static org.relaxmap.pipeline.ImagePhantom.ratios;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.correction.patient.ImageMotion;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.images.GivenImages;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.pipeline.results.Report;

class ImageJobTest {
    private static final RigidMove MOVE = RigidMove.of(1.2, -1.6, 0, 0, 0, Math.toRadians(2));

    @TempDir
    Path folder;

    @TempDir
    Path out;

    private ImagePhantom phantom;
    private Path b1;

    @BeforeEach
    void calibrate() throws IOException {
        phantom = new ImagePhantom(folder);
        b1 = folder.resolve("sub-1_TB1map.nii.gz");
        Nifti.write(b1, Volume.of(GRID, _ -> 100), "");
    }

    private Outcome run(String options) {
        return Pipeline.run(Inputs.of(phantom.files(), b1), Options.parse(options), out, 2, Listener.NONE);
    }

    private double t1Error() {
        return error(ratios(out.resolve("T1map.nii.gz"), ImagePhantom::t1Seconds));
    }

    private double[] r2starRatios() {
        return ratios(out.resolve("R2starmap.nii.gz"), phantom::r2star);
    }

    private static Finding finding(Outcome outcome, FindingKind kind) {
        return outcome.findings().stream()
                .filter(finding -> finding.kind() == kind)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void stillImagesGiveBetterMapsThanAPlainFit() throws IOException {
        phantom.noise = 2;
        phantom.run("pd", 6).run("t1", 21);
        run("{\"method\": \"lsq\"}");
        double plainT1 = t1Error();
        double plainR2star = error(r2starRatios());
        Outcome outcome = run("{}");
        assertThat(t1Error()).isLessThan(0.8 * plainT1);
        assertThat(error(r2starRatios())).isLessThan(0.8 * plainR2star);
        assertThat(outcome.verdict()).isEqualTo(Verdict.GOOD);
        assertThat(outcome.findings()).noneMatch(finding -> finding.kind() == FindingKind.MOTION_BETWEEN_RUNS);
        Report report = Report.read(out.resolve("report.json"));
        assertThat(report.method()).isEqualTo("image-fit");
        assertThat((Double) report.estimates().get("noiseSd")).isCloseTo(2, withinPercentage(8));
    }

    @Test
    void aMoveBetweenRunsIsUndone() throws IOException {
        phantom.run("pd", 6).run("t1", 21, GRID, MOVE);
        Finding move = finding(run("{}"), FindingKind.MOTION_BETWEEN_RUNS);
        assertThat(move.corrected()).isTrue();
        assertThat(move.figures().get("shiftMm")).isCloseTo(2, within(0.15));
        assertThat(move.figures().get("turnDeg")).isCloseTo(2, within(0.2));
        double corrected = t1Error();
        assertThat(corrected).isLessThan(0.02);
        assertThat(run("{\"corrections\": false}").verdict()).isNotEqualTo(Verdict.GOOD);
        assertThat(t1Error()).isGreaterThan(corrected);
    }

    @Test
    void anAlignedRunIsTheStillOne() throws IOException {
        phantom.noise = 0;
        phantom.echoTimesMs = List.of(3.0, 18.0);
        phantom.run("pd", 6).run("moved", 21, GRID, MOVE).run("still", 21);
        var compute = new Compute(Kernels.best(), Parallel.onAllCores());
        var scan = (ImageScan) ScanOpener.open(Inputs.of(phantom.files(), null), Options.NONE, () -> {})
                .scan();
        GivenImages images = GivenImages.read(compute, scan, () -> {});
        float[] moved = images.magnitudes().get(2);
        float[] still = images.magnitudes().get(4);
        double before = distance(moved, still);
        ImageMotion.measure(compute, images).applyTo(images);
        assertThat(distance(moved, still)).isLessThan(0.05 * before);
    }

    private static double distance(float[] one, float[] other) {
        return Math.sqrt(IntStream.range(0, one.length)
                .mapToDouble(i -> Math.pow(one[i] - other[i], 2))
                .sum());
    }

    @Test
    void aRunOnItsOwnGridIsBroughtToTheFirstAndWhatItLacksIsLeftOut() throws IOException {
        // Its axes are exchanged, one is reversed, two are turned, and it ends 23 mm to the left of the centre.
        Geometry other = Geometry.centredAt(
                new Shape(36, 36, 42),
                new Vec3(-11, 0.7, 0.4),
                new Vec3(0, 0.174, 1.992),
                new Vec3(2, 0, 0),
                new Vec3(0, -1.992, 0.174));
        phantom.run("t1", 21, other, RigidMove.NONE).run("pd", 6);
        Outcome outcome = run("{}");
        assertThat(outcome.findings()).noneMatch(finding -> finding.kind() == FindingKind.MOTION_BETWEEN_RUNS);
        Volume t1 = Nifti.read(out.resolve("T1map.nii.gz"));
        assertThat(t1.geometry().coincidesWith(GRID)).isTrue();
        assertThat(t1.at(22 + 11, 20, 18)).isPositive();
        assertThat(t1.at(22 + 13, 20, 18)).isZero();
        double[] covered = ratios(out.resolve("T1map.nii.gz"), ImagePhantom::t1Seconds);
        assertThat(error(Arrays.stream(covered).filter(ratio -> ratio > 0).toArray()))
                .isLessThan(0.03);
    }

    @ParameterizedTest
    @CsvSource({"1, 3", "8, 1.2"})
    void theNoiseFloorDoesNotLowerR2star(int channels, double noise) throws IOException {
        phantom.echoTimesMs = List.of(2.0, 5.0, 8.0, 12.0, 16.0, 20.0, 24.0);
        phantom.r2starFactor = 6;
        phantom.channels = channels;
        phantom.noise = noise;
        phantom.run("pd", 6);
        run("{}");
        assertThat(StatUtils.percentile(r2starRatios(), 50)).isCloseTo(1, within(0.015));
        assertThat((Double) Report.read(out.resolve("report.json")).estimates().get("noiseChannels"))
                .isCloseTo(channels, withinPercentage(15));
    }

    @Test
    void aRunOnAnotherScaleIsDoubted() throws IOException {
        phantom.run("pd", 6);
        phantom.scale = 1.7;
        phantom.run("t1", 21);
        Finding unlike = finding(run("{}"), FindingKind.IMAGES_UNLIKE);
        assertThat(unlike.severity()).isEqualTo(Finding.Severity.DOUBTFUL);
        assertThat(unlike.figures().get("ratio")).isCloseTo(1.7, within(0.1));
    }

    @Test
    void echoesOutOfOrderAreDoubted() throws IOException {
        phantom.run("pd", 6);
        List<Path> bare = List.of(0, 3, 1, 2).stream().map(phantom.files()::get).toList();
        var inputs = new Inputs(bare.stream().map(InputFile::of).toList(), List.of(), List.of(), null);
        Outcome outcome =
                Pipeline.run(inputs, Options.parse("{\"echoTimesMs\": [3, 8, 13, 18]}"), out, 2, Listener.NONE);
        assertThat(finding(outcome, FindingKind.SIGNAL_RISES).severity()).isEqualTo(Finding.Severity.DOUBTFUL);
    }

    @Test
    void aConvertedVisitIsSorted() throws IOException {
        phantom.echoTimesMs = List.of(3.0, 8.0);
        phantom.run("pd", 6).run("t1", 21);
        Files.copy(folder.resolve("pd_e1.nii.gz"), folder.resolve("pd_e1_ph.nii.gz"));
        Files.copy(folder.resolve("pd_e1.nii.gz"), folder.resolve("mprage.nii.gz"));
        Nifti.write(
                Files.createDirectory(folder.resolve("maps")).resolve("TB1map.nii.gz"),
                Volume.of(GRID, _ -> 90),
                "Relaxmap B1 (percent)");
        Files.writeString(folder.resolve("mprage.json"), "{\"FlipAngle\": 9, \"InversionTime\": 0.9}");
        Geometry thick = Geometry.centredAt(
                new Shape(8, 8, 3), Vec3.ZERO, new Vec3(3, 0, 0), new Vec3(0, 3, 0), new Vec3(0, 0, 8));
        phantom.run("fieldmap", 60, thick, RigidMove.NONE);
        var found = new ScannerFolder(List.of(folder), List.of(), false);
        assertThat(found.kspace()).hasSize(8).allMatch(file -> file.name().matches(".*(pd|t1)_e\\d\\.[a-z.]+"));
        assertThat(found.b1()).extracting(InputFile::path).containsExactly(b1);
        assertThat(String.join("\n", found.account()))
                .contains("a phase", "another sequence", "fewer maps", "results of Relaxmap");

        var named = new ScannerFolder(
                List.of(folder.resolve("pd_e1.nii.gz"), b1, folder.resolve("t1_e1.nii.gz")), List.of(), false);
        var description = Inspection.of(new Inputs(named.kspace(), named.b1(), List.of(), null), Options.NONE);
        assertThat(description.problems()).isEmpty();
        assertThat(description.maps()).contains("T1map");
        assertThat(description.flipAnglesByFile()).containsExactly(List.of(6.0), List.of(21.0), List.of(), List.of());
        assertThatThrownBy(() -> run("{\"undersample\": {\"rate\": 0.2}}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("needs k-space");
    }
}
