package org.relaxmap.pipeline.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.Convergence;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.RunTrace;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Exports;
import org.relaxmap.released.Released;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class ResultWriterTest {
    private static final Geometry GRID =
            Geometry.centredAt(new Shape(8, 8, 8), Vec3.ZERO, new Vec3(2, 0, 0), new Vec3(0, 2, 0), new Vec3(0, 0, 2));
    private static final Protocol PROTOCOL = Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0));
    private static final HeadPose STILL = new HeadPose(0, Vec3.ZERO, Vec3.ZERO);
    private static final List<RunTrace> RUNS = List.of(
            new RunTrace(0, 0, 100, List.of(STILL), List.of(0.0, 100.0), List.of(-1.0, 1.0), List.of(1.0, 1.1)),
            new RunTrace(
                    1,
                    100,
                    200,
                    List.of(new HeadPose(100, new Vec3(2.00049, -1, 0.5), new Vec3(0, 0, 3))),
                    List.of(),
                    List.of(),
                    List.of()));

    @TempDir
    Path folder;

    private List<Report.WrittenFile> write(List<RunTrace> runs, Finding finding) throws IOException {
        Volume ones = Volume.zeros(GRID);
        Arrays.fill(ones.values(), 1);
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        Stream.of(MapKind.values()).forEach(kind -> maps.put(kind, ones));
        var white = new TissueSummary(
                "white-matter",
                512.25,
                Map.of(
                        MapKind.R2STAR,
                        new TissueSummary.Quartiles(19, 21, 22.5),
                        MapKind.T1,
                        new TissueSummary.Quartiles(0.8f, 0.85f, 0.9f)));
        var result = new Reconstruction(
                maps,
                Map.of(MapKind.T1, ones),
                ones,
                List.of(),
                new Convergence(true, 0, 1, ""),
                Map.of(),
                Map.of(),
                8,
                List.of(finding),
                runs,
                List.of(ones, ones),
                List.of(white),
                ones,
                null,
                0);
        try (var results = new ResultFolder(folder)) {
            List<Report.WrittenFile> files = new ResultWriter(results, new Parallel(1, () -> {}), _ -> {})
                    .write(
                            result,
                            null,
                            null,
                            Report.Quality.of(result.findings()),
                            RunSummary.of(runs, PROTOCOL, GRID));
            byte[] report = JsonMapper.shared().writeValueAsBytes(Map.of("software", "Relaxmap", "results", files));
            results.publish(Stream.concat(
                            files.stream(), Stream.of(results.add("report.json", out -> out.write(report))))
                    .toList());
            return files;
        }
    }

    private BufferedImage picture(String name) throws IOException {
        return ImageIO.read(folder.resolve(name).toFile());
    }

    @Test
    void everythingThatTheEngineGivesIsWrittenAndGoesWithItsRun() throws IOException {
        assertThat(write(RUNS, Finding.of(FindingKind.RESTLESS, Finding.Severity.UNUSABLE, "")))
                .extracting(file -> file.name() + " " + file.unit())
                .contains(
                        "T1map_sd.nii.gz s",
                        "PDpercent.nii.gz percent",
                        "RB1map.nii.gz arbitrary",
                        "brainmask.nii.gz none",
                        "dseg.nii.gz null",
                        "phase.nii.gz rad");
        assertThat(Files.readAllLines(folder.resolve("tissues.csv")))
                .containsExactly(
                        "tissue,volumeMl,map,unit,median,lowerQuartile,upperQuartile",
                        "white-matter,512.25,T1map,s,0.85,0.8,0.9",
                        "white-matter,512.25,R2starmap,1/s,21,19,22.5");
        // The second run's shift is 2 mm to the left, in a plot from -2.4 to 2.4 mm.
        assertThat(picture("traces.png").getRGB(800, 183) & 0xFFFFFF).isEqualTo(0xE69F00);
        int unusable = picture("preview.png").getRGB(2, 2);

        write(List.of(), Finding.corrected(FindingKind.SPIKES, ""));
        assertThat(folder.resolve("traces.png")).doesNotExist();
        assertThat(picture("preview.png").getRGB(2, 2)).isNotEqualTo(unusable);
    }

    @Test
    void aRunIsReportedByItsFlipAngleInMillimetresAndDegrees() {
        RunSummary second = RunSummary.of(RUNS, PROTOCOL, GRID).getLast();
        assertThat(second.run()).isEqualTo(2);
        assertThat(second.flipAngleDeg()).isEqualTo(20);
        assertThat(second.poses())
                .containsExactly(new RunSummary.ReportedPose(
                        100,
                        List.of(2.0, -1.0, 0.5),
                        List.of(0.0, 0.0, 3.0),
                        List.of(-2.0, 1.0, 0.5),
                        List.of(0.0, 0.0, 3.0)));
    }

    @Test
    void aPoseHasTheSameAnatomicalDirectionsOnAGridOfEitherHand() {
        // The first two axes run to the feet and the back. So a turn from the first to the second lowers the chin.
        var pose = new HeadPose(0, new Vec3(1, 2, 0), new Vec3(0, 0, 4));
        for (int side : new int[] {-1, 1}) {
            var sagittal =
                    new Geometry(GRID.shape(), Vec3.ZERO, new Vec3(0, 0, -2), new Vec3(0, 3, 0), new Vec3(side, 0, 0));
            var reported = RunSummary.ReportedPose.of(pose, sagittal);
            assertThat(reported.shiftRasMm()).containsExactly(0.0, -2.0, -1.0);
            assertThat(reported.turnRasDeg()).containsExactly(-4.0, 0.0, 0.0);
        }
    }

    @Test
    void thePreviewsBannerIsInPlainWords() {
        assertThat(PreviewBanner.paragraphs(Report.Quality.of(List.of(
                        Finding.corrected(FindingKind.SPIKES, "secret"),
                        Finding.of(FindingKind.NOISE_ESTIMATED, Finding.Severity.CAUTION, "secret"),
                        Finding.of(FindingKind.RESTLESS, Finding.Severity.DOUBTFUL, "secret")))))
                .containsExactly(
                        "Doubtful: these maps may be wrong. The head kept moving.",
                        "Caution: " + FindingKind.NOISE_ESTIMATED.meaning(),
                        "Found and corrected: Single samples are far too large.");
    }

    @Test
    void theSummaryNamesCausesAndCorrectionsButQuotesNoDetail() {
        assertThat(Report.Quality.of(List.of(
                                Finding.corrected(FindingKind.SPIKES, "secret"),
                                Finding.of(FindingKind.B1_MISSING, Finding.Severity.CAUTION, "secret"),
                                Finding.of(FindingKind.DATA_MISFIT, Finding.Severity.DOUBTFUL, "secret")))
                        .summary())
                .isEqualTo("Quality verdict: doubtful. Causes: data-misfit. Corrected: spikes.");
    }

    @Test
    void aReleasedReportOpensWithNoVerdict() throws IOException {
        Report report = Report.read(Released.FOLDER.resolve("0.1.0/report.json"));
        assertThat(report.quality()).isNull();
        assertThat(report.tissues()).isEmpty();
        assertThat(report.runs()).isEmpty();
        assertThat(report.b1Corrected()).isTrue();
        assertThat(report.protocol().flipAnglesDeg()).containsExactly(5.0, 20.0);
        var exports = new Exports(UUID.randomUUID(), Instant.EPOCH, Released.FOLDER.resolve("0.1.0")::resolve);
        assertThat(exports.verdict()).isEmpty();
        assertThat(exports.maps()).containsExactly(MapKind.T1, MapKind.R2STAR, MapKind.T2STAR, MapKind.PD);
    }

    @ParameterizedTest
    @ValueSource(strings = {"b1Corrected", "convergence", "results", "version"})
    void aReportThatLacksAMemberIsRefusedRatherThanGuessedAt(String member) throws IOException {
        Path damaged = Files.writeString(
                folder.resolve("report.json"),
                ((ObjectNode) Released.json("report.json")).without(member).toString());
        assertThatThrownBy(() -> Report.read(damaged))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("damaged");
    }
}
