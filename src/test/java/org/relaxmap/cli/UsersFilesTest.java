package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.pipeline.results.ExportZip;

/** No command removes or replaces a file that is not, unchanged, from an earlier run of it. */
class UsersFilesTest {
    private static final String PHANTOM = "--matrix 16x16x16 --planes 1 --coils 2 --flip-angles 5,20 --echo-times 5,15";

    @TempDir
    static Path head;

    @TempDir
    Path folder;

    private final StringWriter printed = new StringWriter();

    @BeforeAll
    static void simulate() {
        assertThat(new UsersFilesTest().run("simulate", head)).isZero();
    }

    private int run(String command, Path out) {
        String flags = switch (command) {
            case "simulate" -> " -q --rate 1 " + PHANTOM;
            case "study" -> " -q --simulate --methods lsq:1 --patterns vd --schemes U1 --rates 0.7 " + PHANTOM;
            case "pattern" -> " --matrix 32x32 --rate 0.5";
            case "reconstruct" -> " -q --method lsq " + head.resolve("scan.h5");
            default -> "";
        };
        var writer = new PrintWriter(printed);
        return Main.run(writer, writer, (command + flags + " --out " + out).split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "reconstruct, brainmask.nii.gz",
        "reconstruct, tissues.csv",
        "reconstruct, report.json",
        "demo, T1map.nii.gz",
        "demo, scan/scan.h5",
        "simulate, b1.nii.gz",
        "simulate, simulation.json",
        "pattern, pattern.csv",
        "study, study.csv"
    })
    void aFileOfTheUsersWithAResultsNameStopsTheRun(String command, String name) throws IOException {
        Path mine = folder.resolve(name);
        Files.createDirectories(mine.getParent());
        Files.writeString(mine, "{\"mine\": true}");

        assertThat(run(command, folder)).as(printed::toString).isEqualTo(2);

        assertThat(printed.toString()).contains(mine + " is in the way");
        assertThat(mine).hasContent("{\"mine\": true}");
        assertThat(mine.getParent().toFile().list()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"reconstruct, mask.nii.gz", "simulate, b1.nii.gz", "pattern, pattern.csv", "study, study.csv"})
    void aRunReplacesItsEarlierOneUntilTheUserEditsAFile(String command, String name) throws IOException {
        Path beside = Files.writeString(folder.resolve("phase.nii.gz"), "mine");
        for (int runs = 0; runs < 2; runs++) {
            assertThat(run(command, folder)).as(printed::toString).isIn(0, ReconstructCommand.UNUSABLE_MAPS);
        }
        Path edited = Files.writeString(folder.resolve(name), "edited");

        assertThat(run(command, folder)).isEqualTo(2);
        assertThat(edited).hasContent("edited");
        assertThat(beside).hasContent("mine");
    }

    @Test
    void anExportFromElsewhereIsNotTakenForAnEarlierRuns() throws IOException {
        Path downloaded = folder.resolve("dicom.zip");
        try (var out = Files.newOutputStream(downloaded)) {
            new ExportZip(out, Instant.EPOCH).finish();
        }

        assertThat(run("reconstruct", folder)).isEqualTo(2);
        assertThat(downloaded).exists();
    }

    @Test
    void aRecordReachesNoFileOutsideItsFolder() throws IOException {
        Path outside = Files.writeString(folder.resolve("thesis"), "mine");
        Path out = Files.createDirectory(folder.resolve("out"));
        Files.writeString(out.resolve("run.json"), """
                {"software": "Relaxmap", "results": [{"name": "../thesis", "sha256": "%s"}]}""".formatted(DigestUtils.sha256Hex("mine")));

        try (var output = new OutputFolder(out, "run.json")) {
            assertThat(output.recordAndPublish(List.of())).containsExactly(out.resolve("run.json"));
        }
        assertThat(outside).hasContent("mine");
    }
}
