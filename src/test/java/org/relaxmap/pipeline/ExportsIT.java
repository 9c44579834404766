package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.dicom.DicomTools;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The exports of a real run of an oblique, left-handed scan, before other people's tools. */
class ExportsIT {
    @TempDir
    static Path results;

    private static Outcome outcome;

    @TempDir
    Path folder;

    @BeforeAll
    static void reconstruct() throws IOException {
        var room = Geometry.centredAt(
                new Shape(8, 8, 8), Vec3.ZERO, new Vec3(60, 0, 0), new Vec3(0, 60, 0), new Vec3(0, 0, 60));
        Volume b1 = Volume.zeros(room);
        Arrays.fill(b1.values(), 0.95f);
        Nifti.write(results.resolve("b1.nii.gz"), b1, "");
        var inputs = new Inputs(
                List.of(InputFile.of(PatientScan.write(results.resolve("scan.h5"), PATIENT))),
                InputFile.within(results.resolve("b1.nii.gz")),
                List.of(),
                null);
        outcome = Pipeline.run(inputs, Options.NONE, results, 2, Listener.NONE);
    }

    private static LocalExports exports(String options) throws IOException {
        return new LocalExports(results, Options.parse(options));
    }

    private void unzip(Path zip) {
        OutsideTool.run("unzip", "-q", zip, "-d", folder).succeeded();
    }

    private List<JsonNode> bidsIssues(String severity) {
        String output = OutsideTool.run(".ci/bids/validate", folder, "--json").output();
        assertThat(output).contains("{\"issues\"");
        return JsonMapper.shared()
                .readTree(output.substring(output.indexOf("{\"issues\"")))
                .required("issues")
                .required("issues")
                .valueStream()
                .filter(issue -> issue.required("severity").stringValue().equals(severity))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"classic, MRImage, 120", "parametric-map, ParametricMap, 5"})
    void dciodvfyFindsNoErrorInAnyFile(String format, String kindOfObject, int count) throws IOException {
        Path zip = exports("{\"dicomFormat\": \"" + format + "\"}").saveDicom(outcome.identity());
        unzip(zip);
        assertThat(PatientScan.unzip(zip).keySet())
                .hasSize(count)
                .allSatisfy(path -> assertThat(DicomTools.errors(folder.resolve(path), kindOfObject))
                        .isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "T1map, 1000, 0.501, Infinity",
        "R2starmap, 1, 0.0051, Infinity",
        "T2starmap, 1000, 0.051, Infinity",
        "R1map, 1, 0.0051, 65.535"
    })
    void dcm2niixGivesTheNiftiMapBack(String map, double factor, double halfStep, double ceiling) throws IOException {
        Path nifti = results.resolve(map + ".nii.gz");
        Geometry grid = Nifti.read(nifti).geometry();
        assertThat(grid.signedVoxelVolumeMm3()).isNegative();
        assertThat(Math.abs(grid.stepXMm().unit().y())).isBetween(0.8, 0.99);
        unzip(exports("{}").saveDicom(outcome.identity()));
        DicomTools.compare(nifti, DicomTools.dcm2niix(folder.resolve(map)), factor, halfStep, ceiling)
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"subject\": \"07\", \"session\": \"pre\"}"})
    void theBidsValidatorAcceptsTheDataset(String options) throws IOException {
        Path zip = exports(options).saveBids();
        // Seven maps and five errors, each with a sidecar.
        assertThat(PatientScan.unzip(zip)).hasSize(2 + 2 * (7 + 5));
        unzip(zip);
        assertThat(bidsIssues("error")).isEmpty();
    }

    @Test
    void aBrainsMapsAreValidInBothExports(@TempDir Path brain) throws IOException {
        ScanFiles scan = new Simulation(Scenario.of(new Shape(56, 52, 32), 4).withProtocol(MpmTest.PROTOCOL))
                .writeScan(brain, true, _ -> {});
        Options options = Options.parse("{\"method\": \"joint\", \"subject\": \"07\", \"whiteMatterPercent\": 72}");
        Pipeline.run(Inputs.of(scan.kspace(), scan.b1()), options, brain, 2, Listener.NONE);
        assertThat(Report.read(brain.resolve("report.json"))
                        .tissues()
                        .getFirst()
                        .maps()
                        .get("PDpercent")
                        .median())
                .isCloseTo(72, within(0.5));

        float[] classes = Nifti.read(brain.resolve("dseg.nii.gz")).values();
        double voxelMl =
                Math.abs(Nifti.read(brain.resolve("dseg.nii.gz")).geometry().signedVoxelVolumeMm3()) / 1e3;
        assertThat(voxelMl
                        * IntStream.range(0, classes.length)
                                .filter(i -> classes[i] == 2)
                                .count())
                .isCloseTo(
                        Report.read(brain.resolve("report.json"))
                                .tissues()
                                .getFirst()
                                .volumeMl(),
                        within(0.01));

        var exports = new LocalExports(brain, options);
        unzip(exports.saveBids());
        assertThat(List.of(
                        "anat/sub-07_desc-percent_PDmap",
                        "anat/sub-07_desc-brain_mask",
                        "anat/sub-07_dseg",
                        "anat/sub-07_MTsat",
                        "anat/sub-07_desc-sd_MTsat",
                        "anat/sub-07_desc-sd_T1map",
                        "anat/sub-07_desc-percentsd_PDmap",
                        "fmap/sub-07_RB1map"))
                .allSatisfy(name ->
                        assertThat(folder.resolve("sub-07/" + name + ".nii.gz")).exists());
        assertThat(bidsIssues("error")).isEmpty();

        unzip(exports.saveDicom(PATIENT));
        for (String map : List.of("PDpercent", "RB1map", "brainmask", "MTsat")) {
            assertThat(DicomTools.errors(folder.resolve(map + "/0016.dcm"), "MRImage"))
                    .isEmpty();
        }
        for (String map : List.of("PDpercent", "brainmask", "MTsat")) {
            DicomTools.compare(brain.resolve(map + ".nii.gz"), DicomTools.dcm2niix(folder.resolve(map)), 1, 0.0051)
                    .succeeded();
        }
    }

    @Test
    void theBidsValidatorDoesJudgeADerivativesSidecars() throws IOException {
        unzip(exports("{\"subject\": \"07\"}").saveBids());
        Path sidecar = folder.resolve("sub-07/anat/sub-07_T1map.json");
        Files.writeString(sidecar, Files.readString(sidecar).replace("SkullStripped", "Stripped"));
        assertThat(bidsIssues("error").toString()).contains("SkullStripped");
    }
}
