package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.service.Api;
import org.relaxmap.service.Server;
import org.relaxmap.simulation.Score;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Scans that share no code with us, posted with curl to the real service, and scored from outside. */
class YardstickIT {
    private static final Path SHARED = Path.of("../shared");
    private static final Path MAKE_SCAN = SHARED.resolve("yardstick/make_scan.py");

    @TempDir
    static Path folder;

    private static Server server;

    @BeforeAll
    static void start() {
        make("small", "--size small --oblique --per-flip");
        make("pd15", "--size slab --rate 0.15 --pattern pd");
        make("vd10", "--size slab --rate 0.10");
        server = Server.start(Map.of(
                "relaxmap.port",
                "0",
                "relaxmap.data-dir",
                folder.resolve("data").toString(),
                "relaxmap.log.level",
                "warn"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static void make(String name, String options) {
        List<Object> command = new ArrayList<>(List.of("/usr/bin/python3", MAKE_SCAN, folder.resolve(name)));
        command.addAll(List.of(options.split(" ")));
        OutsideTool.run(command.toArray()).succeeded();
    }

    /** Runs a job of these form parts, and returns the folder of its results. */
    private static Path reconstruct(List<String> parts) throws IOException {
        List<Object> curl = new ArrayList<>(List.of(
                "curl",
                "-sS",
                "--fail-with-body",
                "-H",
                "Authorization: Bearer " + server.adminKey(),
                server.address().resolve("/api/v1/jobs")));
        parts.forEach(part -> curl.addAll(List.of("-F", part)));
        String id = json(OutsideTool.run(curl.toArray()).succeeded()).path("id").asString();
        var api = new Api(server.address(), "admin", server.adminKey());
        JsonNode job = api.await("/api/v1/jobs/" + id, "succeeded");
        assertThat(job.at("/convergence/converged").asBoolean()).isTrue();
        Path results = Files.createDirectory(folder.resolve(id));
        for (JsonNode result : job.path("results")) {
            byte[] body = api.get(result.path("href").asString()).expect(200).body();
            Files.write(results.resolve(result.path("name").asString()), body);
        }
        assertThat(json(Files.readString(results.resolve("report.json")))
                        .path("vectorWidth")
                        .asInt())
                .isGreaterThanOrEqualTo(4);
        return results;
    }

    private static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            small,      , 0.090, 0.120, 0.063
            pd15,       , 0.090, 0.105, 0.042
            vd10,       , 0.084, 0.122, 0.042
            pd15,  joint, 0.071, 0.076, 0.034
            vd10,  joint, 0.071, 0.090, 0.033
            vd10,    lsq, 0.108, 0.158, 0.059
            vd10,     l1, 0.103, 0.135, 0.052
            """)
    void theMapsMeetTheirTargets(String name, String method, double t1, double r2star, double pd) throws IOException {
        Path scan = folder.resolve(name);
        List<String> parts = new ArrayList<>(List.of("b1=@" + scan.resolve("b1.nii.gz")));
        try (var files = Files.newDirectoryStream(scan, "*.h5")) {
            files.forEach(file -> parts.add("kspace=@" + file));
        }
        if (method != null) {
            parts.add("options={\"method\": \"" + method + "\"}");
        }
        Path results = reconstruct(parts);
        String scores = OutsideTool.run("/usr/bin/python3", SHARED.resolve("yardstick/score.py"), scan, results)
                .succeeded();
        Map.of("T1map", t1, "R2starmap", r2star, "PDmap", pd).forEach((map, most) -> {
            assertThat(json(scores).path(map).path("nrmse").asDouble())
                    .as(scores)
                    .isBetween(1e-3, most);
            assertThat(json(scores).path(map).path("median_ratio").asDouble())
                    .as(scores)
                    .isBetween(0.98, 1.02);
        });
        if (method == null || method.equals("joint")) {
            assertErrorBarsCover(scan, results);
        }
    }

    /** Each cell is a map in a tissue: the percentages of its errors within one deviation, and within two. */
    private static void assertErrorBarsCover(Path scan, Path results) {
        String row =
                OutsideTool.run("bench/error-bars", "coverage", scan, results).succeeded();
        assertThat(row.strip().split(" \\| ")).hasSize(4).allSatisfy(cell -> {
            String[] percent = cell.split(", ", -1);
            assertThat(Double.parseDouble(percent[0])).as(row).isBetween(58.0, 80.0);
            assertThat(Double.parseDouble(percent[1])).as(row).isGreaterThanOrEqualTo(89);
        });
    }

    @ParameterizedTest
    @CsvSource({"mpm, '', 0.075", "mpm-moved, --motion 2 2, 0.09"})
    void mtSaturationMeetsItsTarget(String name, String mishap, double most) throws IOException {
        make(
                name,
                "--size small --seed 21 --flips 6 21 --tes 2.3 4.6 6.9 9.2 11.5 13.8 --tr 25 --pattern caipi --rate 0.25 --per-flip --mt "
                        + mishap);
        Path scan = folder.resolve(name);
        List<String> parts = new ArrayList<>(List.of("b1=@" + scan.resolve("b1.nii.gz")));
        IntStream.of(3, 1, 2).forEach(run -> parts.add("kspace=@" + scan.resolve("scan_flip-" + run + ".h5")));
        Volume truth = Nifti.read(scan.resolve("truth_MTsat.nii.gz"));
        Volume brain = Nifti.read(scan.resolve("truth_mask.nii.gz"));

        Volume found = Nifti.read(reconstruct(parts).resolve("MTsat.nii.gz")).resampledTo(truth.geometry());

        assertThat(Score.nrmse(found, truth, brain)).isBetween(1e-3, most);
        IntStream inBrain =
                IntStream.range(0, brain.values().length).filter(i -> brain.values()[i] > 0 && truth.values()[i] > 0);
        assertThat(new Quantiles(inBrain, i -> found.values()[i] / truth.values()[i]).median())
                .isBetween(0.97, 1.03);
    }

    /** At threefold acceleration, ghosts of the phantom would fall on the empty rows at the edge. */
    @Test
    void aRealAcceleratedScanComesBackUnaliased() throws IOException {
        Path results = reconstruct(List.of("kspace=@" + SHARED.resolve("data/ismrmrd/siemens_SNR_R3.h5")));
        Volume image = Nifti.read(results.resolve("images.nii.gz"));
        double edge = 0;
        double middle = 0;
        for (int x = 80; x < 112; x++) {
            edge += image.at(x, 2, 0) + image.at(x, 141, 0);
            middle += image.at(x, 70, 0) + image.at(x, 74, 0);
        }
        assertThat(edge).isLessThan(0.05 * middle);
    }
}
