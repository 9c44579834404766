package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import javax.imageio.ImageIO;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.Iteration;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultNames;
import org.relaxmap.released.Released;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class PipelineTest {
    private static final String EARLIER = "{\"software\": \"Relaxmap\"}";
    private static final Options QUICK = Options.parse("{\"method\": \"lsq\"}");
    private static final List<Progress> PROGRESS = new ArrayList<>();
    private static final List<Iteration> ITERATIONS = new ArrayList<>();
    private static final Options PRIVATE = Options.parse("{\"saveImages\": true, \"subject\": \"Roe\"}");

    @TempDir
    static Path shared;

    private static Inputs inputs;
    private static Outcome outcome;

    @TempDir
    Path folder;

    @BeforeAll
    static void runOnce() {
        ScanFiles files = TinyScan.write(TinyScan.SIMULATION, shared.resolve("Doe_Jane"), true);
        inputs = Inputs.of(files.kspace().reversed(), files.b1());
        outcome = Pipeline.run(inputs, PRIVATE, shared.resolve("out"), 2, new Listener() {
            @Override
            public void progress(Progress progress) {
                PROGRESS.add(progress);
            }

            @Override
            public void iteration(Iteration iteration) {
                ITERATIONS.add(iteration);
            }
        });
    }

    private static Path result(String name) {
        return shared.resolve("out").resolve(name);
    }

    private static String sha256(Path file) throws IOException {
        return DigestUtils.sha256Hex(Files.readAllBytes(file));
    }

    private static JsonNode report(Path out) {
        return JsonMapper.shared().readTree(out.resolve("report.json"));
    }

    private Path out() {
        return folder.resolve("out");
    }

    private Outcome runProtocol(List<Double> flipsDeg, List<Double> echoesMs) {
        var simulation = new Simulation(TinyScan.SCENARIO.withProtocol(Protocol.of(flipsDeg, 36, echoesMs)));
        return Pipeline.run(
                Inputs.of(TinyScan.write(simulation, folder, false).kspace(), null), QUICK, out(), 2, Listener.NONE);
    }

    @Test
    void writesEveryResultOfTheContractAndNothingElse() throws IOException {
        String[] names = {
            "T1map.nii.gz",
            "R2starmap.nii.gz",
            "T2starmap.nii.gz",
            "PDmap.nii.gz",
            "R1map.nii.gz",
            "T1map_sd.nii.gz",
            "R2starmap_sd.nii.gz",
            "T2starmap_sd.nii.gz",
            "PDmap_sd.nii.gz",
            "R1map_sd.nii.gz",
            "mask.nii.gz",
            "TB1map.nii.gz",
            "images.nii.gz",
            "traces.png",
            "preview.png",
            "methods.txt",
            "report.json"
        };
        assertThat(outcome.files()).extracting(ResultFile::name).containsExactly(names);
        assertThat(shared.resolve("out").toFile().list()).containsExactlyInAnyOrder(names);
        for (ResultFile file : outcome.files()) {
            assertThat(result(file.name())).hasSize(file.size());
            assertThat(file.sha256()).isEqualTo(sha256(result(file.name())));
        }
        assertThat(ImageIO.read(result("preview.png").toFile()).getWidth()).isGreaterThan(1000);
    }

    @Test
    void theMethodsParagraphTellsWhatRan() throws IOException {
        assertThat(Files.readString(result("methods.txt")))
                .contains(
                        "Relaxmap " + Version.current(), "flip angle 5°, TR 36 ms", "a measured B1 map", "to be ideal")
                .doesNotContain("motion", "segmented", "NaN", "null");
    }

    @Test
    void theMapsLieWhereTheTruthDoesAndAreCloseToIt() {
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        Score.KINDS.forEach(kind -> maps.put(kind, Nifti.read(result(ResultNames.of(kind)))));
        Volume brain = TinyScan.SIMULATION.brain();
        assertThat(maps.get(MapKind.T1)
                        .geometry()
                        .positionMm(1, 2, 3)
                        .minus(brain.geometry().positionMm(1, 2, 3))
                        .length())
                .isLessThan(0.01);
        assertThat(Score.nrmse(maps, TinyScan.SIMULATION.truth(), brain).values())
                .hasSize(3)
                .allMatch(error -> error < 0.2);
    }

    @Test
    void theFlipAngleMapIsInPercent() {
        assertThat(Nifti.read(result("TB1map.nii.gz")).at(4, 16, 12))
                .isCloseTo(100 * TinyScan.SIMULATION.b1().at(4, 16, 12), within(0.01f));
    }

    @Test
    void theReportRecordsTheRunAndNamesNobody() throws IOException {
        JsonNode report = report(shared.resolve("out"));
        assertThat(report.at("/protocol/flipAnglesDeg").toString()).isEqualTo("[5.0,10.0,20.0]");
        assertThat(report.at("/protocol/repetitionTimeMs").asDouble()).isEqualTo(36);
        assertThat(report.at("/options").toString()).isEqualTo("{\"saveImages\":true,\"method\":\"amp-pe\"}");
        assertThat(report.at("/inputs/2/sha256").asString())
                .isEqualTo(sha256(inputs.kspace().getLast().path()));
        assertThat(report.at("/convergence/iterations").asInt())
                .isEqualTo(ITERATIONS.size())
                .isPositive();
        assertThat(report.at("/timings/stageSeconds").propertyNames())
                .startsWith("opening")
                .endsWith("writing");
        assertThat(report.at("/vectorWidth").asInt()).isPositive();
        assertThat(report.at("/b1Corrected").asBoolean()).isTrue();
        assertThat(report.at("/estimates").isEmpty()).isFalse();
        assertThat(report.toString())
                .doesNotContain(
                        "Doe_Jane",
                        "Roe",
                        "scan_flip",
                        outcome.identity().patientName(),
                        outcome.identity().patientId());
    }

    @Test
    void everyReleasedResultAndMemberOfTheReportIsStillThere() {
        var report = (ObjectNode) report(shared.resolve("out"));
        // A sound scan has no warnings, and one without a B1 map has.
        runProtocol(List.of(5.0, 20.0), List.of(7.0));
        report.set("warnings", report(out()).get("warnings"));
        Released.assertKeepsMembersOf("0.1.0/report.json", report);
        Released.assertKeepsMembersOf("report.json", report);
        assertThat(outcome.files())
                .extracting(ResultFile::name)
                .containsAll(Released.json("report.json").get("results").findValuesAsString("name"))
                .contains("report.json");
    }

    @Test
    void everyReleasedMemberOfAnInspectionIsStillThereAndB1IsExplained() {
        JsonNode found = JsonMapper.shared().valueToTree(Inspection.of(inputs, Options.NONE));
        Released.assertKeepsMembersOf("inspection.json", found);
        assertThat(found.get("interpretations").toString()).contains("The B1 map was read in the unit ratio");
    }

    @Test
    void aSoundScanIsGoodAndItsReportReadsBackWhole() throws IOException {
        Report report = Report.read(result("report.json"));
        assertThat(report.bytes()).isEqualTo(Files.readAllBytes(result("report.json")));
        assertThat(outcome.verdict()).isEqualTo(report.quality().asVerdict()).isEqualTo(Verdict.GOOD);
        assertThat(report.spoilingCorrected()).isFalse();
        assertThat(report.interpretations()).anyMatch(text -> text.startsWith("Ideal spoiling was assumed"));
        assertThat(report.convergence().history())
                .extracting(Report.HistoryPoint::stage)
                .isEqualTo(ITERATIONS.stream().map(Iteration::stage).toList());
        assertThat(report.convergence().history().getLast().relativeChange())
                .isEqualTo(report.convergence().relativeChange());
    }

    @Test
    void sentencesInTheReportCallFilesByTheirPlace() {
        String name = inputs.kspace().get(1).name();
        assertThat(inputs.withoutNames(name + ": no noise, unlike "
                        + inputs.kspace().getFirst().name() + "."))
                .isEqualTo("Input 2: no noise, unlike input 1.");
    }

    @Test
    void progressCoversEveryStageAndNeverFalls() {
        assertThat(PROGRESS)
                .extracting(Progress::fraction)
                .isSorted()
                .startsWith(0.0)
                .endsWith(1.0);
        assertThat(PROGRESS).extracting(Progress::stage).containsSubsequence("opening", "fitting", "writing");
        assertThat(PROGRESS.getLast().iteration()).isEqualTo(ITERATIONS.size());
    }

    @Test
    void anotherThreadCountGivesTheSameBytesAndAKnownChecksumIsNotRecomputed() {
        var b1 = new InputFile(inputs.b1().getFirst().path(), "b1", "known");
        List<ResultFile> again = Pipeline.run(
                        new Inputs(inputs.kspace(), List.of(b1), List.of(), null), PRIVATE, out(), 1, Listener.NONE)
                .files();
        assertThat(again.subList(0, again.size() - 1)).isEqualTo(outcome.files().subList(0, again.size() - 1));
        assertThat(report(out()).at("/inputs/3/sha256").asString()).isEqualTo("known");
    }

    @Test
    void aScanGivesWhatItDeterminesAndEarlierResultsGo() throws IOException {
        Files.writeString(Files.createDirectory(out()).resolve("notes.txt"), "mine");
        assertThat(runProtocol(List.of(5.0, 20.0), List.of(7.0)).warnings())
                .anyMatch(w -> w.contains("no R2*"))
                .anyMatch(w -> w.contains("uncorrected"));
        assertThat(out().toFile().list())
                .contains("T1map.nii.gz", "PDmap.nii.gz")
                .doesNotContain("R2starmap.nii.gz");

        assertThat(runProtocol(List.of(10.0), List.of(7.0, 20.0)).warnings())
                .anyMatch(w -> w.contains("no T1"))
                .noneMatch(w -> w.contains("uncorrected"));
        assertThat(out().toFile().list()).contains("R2starmap.nii.gz").doesNotContain("T1map.nii.gz", "PDmap.nii.gz");

        assertThat(runProtocol(List.of(10.0), List.of(7.0)).warnings()).anyMatch(w -> w.contains("one contrast"));
        assertThat(out().toFile().list())
                .containsExactlyInAnyOrder("images.nii.gz", "preview.png", "methods.txt", "report.json", "notes.txt");
    }

    @Test
    void warnsOfARunThatStopsAtItsLimitAndOfAnUnusedOption() throws IOException {
        Outcome cut = Pipeline.run(
                inputs,
                Options.parse("{\"method\": \"lsq\", \"maxIterations\": 1, \"l1Threshold\": 1}"),
                out(),
                2,
                Listener.NONE);
        assertThat(cut.convergence().converged()).isFalse();
        assertThat(cut.warnings())
                .anyMatch(w -> w.contains("not converged"))
                .anyMatch(w -> w.contains("\"l1Threshold\" has no effect"));
        assertThat(cut.verdict()).isNotEqualTo(Verdict.GOOD);
        assertThat(cut.findings())
                .filteredOn(Finding::warns)
                .extracting(Finding::detail)
                .isSubsetOf(cut.warnings());
        var exports = new Exports(UUID.randomUUID(), Instant.EPOCH, out()::resolve);
        assertThat(exports.verdict()).contains(cut.verdict());
        var dicom = new ByteArrayOutputStream();
        exports.series(MapKind.T1, DicomFormat.CLASSIC, Identity.UNKNOWN)
                .getFirst()
                .writeFile(dicom);
        assertThat(dicom.toString(StandardCharsets.ISO_8859_1))
                .containsPattern("Quality verdict: " + cut.verdict().id() + "\\. Causes: [^.]*not-converged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"opening", "fitting", "writing"})
    void aCancelledRunLeavesTheFolderAsItWas(String stage) throws IOException {
        Path earlier = Files.writeString(Files.createDirectory(out()).resolve("report.json"), EARLIER);
        var cancelling = new Listener() {
            private volatile boolean reached;

            @Override
            public void progress(Progress progress) {
                reached |= progress.stage().equals(stage);
            }

            @Override
            public void checkpoint() {
                if (reached) {
                    throw new CancellationException();
                }
            }
        };
        assertThatThrownBy(() -> Pipeline.run(inputs, QUICK, out(), 2, cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(out().toFile().list()).containsExactly("report.json");
        assertThat(earlier).hasContent(EARLIER);
    }

    @Test
    void refusesToReplaceItsOwnInput() throws IOException {
        Path b1 = Files.copy(inputs.b1().getFirst().path(), folder.resolve("TB1map.nii.gz"));
        var clashing = new Inputs(inputs.kspace(), List.of(InputFile.of(b1)), List.of(), null);
        assertThatThrownBy(() -> Pipeline.run(clashing, QUICK, folder, 1, Listener.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("would replace the input");
    }

    @Test
    void theCheckKnowsTheProtocolAndRefusesAnImplausibleB1() {
        Plan plan = Pipeline.check(inputs, Options.NONE);
        assertThat(plan.protocol()).isEqualTo(TinyScan.SCENARIO.protocol());
        assertThat(plan.memoryBytes()).isPositive();
        assertThatThrownBy(() -> Pipeline.check(inputs, Options.parse("{\"b1Unit\": \"percent\"}")))
                .hasMessageContaining("implausible");
    }
}
