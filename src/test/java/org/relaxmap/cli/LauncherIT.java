package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.engine.Method;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

/** Uses the packaged distribution as a new user would: unpacked away from the sources, and started through a link. */
class LauncherIT {
    @TempDir
    static Path unpacked;

    private static Path home;
    private static Path link;

    @TempDir
    Path folder;

    @BeforeAll
    static void unpack() throws IOException {
        home = Files.createDirectory(unpacked.resolve("with space"));
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(Path.of("target"), "relaxmap-*.tar.gz")) {
            OutsideTool.run("tar", "xzf", archives.iterator().next(), "-C", home, "--strip-components=1")
                    .succeeded();
        }
        link = Files.createSymbolicLink(unpacked.resolve("relaxmap"), Path.of("with space/bin/relaxmap"));
    }

    private OutsideTool run(Map<String, String> environment, Object... words) {
        ProcessBuilder command = OutsideTool.command(words).directory(folder.toFile());
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().putAll(environment);
        return OutsideTool.run(command);
    }

    @Test
    void theDistributionIsCompleteAndItsLauncherClean() {
        assertThat(List.of("LICENSE", "docs/options.md", "lib/relaxmap.jar"))
                .allMatch(name -> Files.exists(home.resolve(name)));
        assertThat(run(Map.of(), link, "--version").succeeded()).containsPattern("Relaxmap \\d+\\.\\d+");
        OutsideTool.run("shellcheck", "bin/relaxmap").succeeded();
    }

    @Test
    void theUsersHeapAndCollectorWin() {
        for (String variable : List.of("JAVA_TOOL_OPTIONS", "JAVA_OPTS", "RELAXMAP_JAVA_OPTS")) {
            assertThat(run(Map.of(variable, "-Xmx200m -XX:+UseSerialGC -XX:+PrintCommandLineFlags"), link, "--version")
                            .succeeded())
                    .contains("MaxHeapSize=209715200")
                    .doesNotContain("UseG1GC", "warning");
        }
    }

    @Test
    void aFileGetsTheMessagesAloneAndWholeBeforeTheStatusComes() {
        // script gives the command a terminal for its other two streams.
        String command = "'" + link + "' 2>log; echo status $? >>log";
        run(Map.of("TERM", "xterm", "SHELL", "/bin/sh"), "script", "-qec", command, "/dev/null")
                .succeeded();

        assertThat(folder.resolve("log"))
                .content()
                .startsWith("relaxmap: ")
                .doesNotContain("\033", "incubator")
                .endsWith("status 2\n");
    }

    @Test
    void javasOwnErrorsStillShow() {
        OutsideTool result = run(
                Map.of("JAVA_OPTS", "-XX:+NoSuchFlag"),
                "bash",
                "-o",
                "pipefail",
                "-c",
                "\"$0\" --version 2>&1 | cat",
                link);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.output()).contains("NoSuchFlag");
    }

    @Test
    void onlyTheServiceGivesMemoryBack() {
        var shown = Map.of("JAVA_OPTS", "-XX:+PrintCommandLineFlags");
        assertThat(run(shown, link, "reconstruct", "--help").succeeded()).contains("MaxHeapFreeRatio=100");
        assertThat(run(shown, link, "serve", "--help").succeeded()).doesNotContain("MaxHeapFreeRatio");
    }

    @Test
    void namesOutsideAsciiSurviveWithoutALocale() {
        String script = "\"$0\" reconstruct \"$(printf 'M\\303\\274ller.h5')\" --out maps";
        assertThat(run(Map.of("LC_ALL", "C"), "sh", "-c", script, link).output())
                .contains("Müller.h5 does not exist");
    }

    @Test
    void aJobThatCanNeverFitSaysHowMuchItNeeds() {
        var large = new Simulation(
                Scenario.of(new Shape(96, 88, 48), 2).withUndersampling(TinyScan.SCENARIO.undersampling()));
        Path scan = TinyScan.write(large, folder, false).kspace().getFirst();
        OutsideTool result = run(Map.of("JAVA_OPTS", "-Xmx48m"), link, "reconstruct", scan, "--out", "maps");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.output()).containsPattern("needs \\d+ MiB").doesNotContain("\tat ");
    }

    /** Each image of this size is one region of the heap and a header, the most wasteful case. */
    @Test
    void everyMethodRunsInTheHeapThatItAsksFor() {
        var cube = new Simulation(
                Scenario.of(new Shape(64, 64, 64), 4).withUndersampling(TinyScan.SCENARIO.undersampling()));
        Path scan = TinyScan.write(cube, folder, false).kspace().getFirst();
        for (Method method : Method.values()) {
            String options = "{\"method\": \"" + method.id() + "\", \"maxIterations\": "
                    + (method == Method.GRASP ? 1 : 5) + "}";
            Object[] command = {link, "reconstruct", scan, "--out", method.id(), "--options", options};
            Matcher needs = Pattern.compile("needs (\\d+) MiB")
                    .matcher(run(Map.of("JAVA_OPTS", "-Xmx48m"), command).output());
            assertThat(needs.find()).isTrue();
            run(Map.of("JAVA_OPTS", "-Xmx" + needs.group(1) + "m"), command).succeeded();
            assertThat(folder.resolve(method.id()).resolve("T1map.nii.gz")).isNotEmptyFile();
        }
    }

    @Test
    void buildsOnlyWhenTheJarIsMissingOrStale() throws IOException {
        Path source = Files.createFile(
                Files.createDirectories(folder.resolve("src/main")).resolve("A.java"));
        Files.createFile(folder.resolve("pom.xml"));
        Path bin = Files.createDirectory(folder.resolve("bin"));
        Files.copy(home.resolve("bin/relaxmap"), bin.resolve("relaxmap"));
        Files.writeString(
                bin.resolve("mvn"),
                "#!/bin/sh\nprintf '\\033[0mmaven ran\\n\\033[0m'; mkdir -p target; cp \"$BUILT\" target/relaxmap.jar\n");
        OutsideTool.run("chmod", "+x", bin.resolve("mvn"), bin.resolve("relaxmap"))
                .succeeded();
        var environment = Map.of("PATH", bin + ":" + System.getenv("PATH"), "BUILT", home + "/lib/relaxmap.jar");

        assertThat(run(environment, bin.resolve("relaxmap"), "--version").succeeded())
                .contains("maven ran", "Relaxmap ");
        assertThat(run(environment, bin.resolve("relaxmap"), "--version").succeeded())
                .doesNotContain("maven ran");
        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
        assertThat(run(environment, "sh", "-c", "bin/relaxmap --version 2>log").succeeded())
                .startsWith("Relaxmap ");
        assertThat(folder.resolve("log"))
                .content()
                .isEqualToIgnoringWhitespace(
                        "relaxmap: building %s, which takes a minute or two the first time maven ran"
                                .formatted(folder.toRealPath().resolve("target/relaxmap.jar")));
    }

    @Test
    void aBareJarFallsBackToScalarCodeAndSaysSo() {
        Path scan = TinyScan.writeTo(folder).kspace().getFirst();
        Path java = Path.of(System.getProperty("java.home"), "bin/java");
        assertThat(run(
                                Map.of(),
                                java,
                                "-jar",
                                home.resolve("lib/relaxmap.jar"),
                                "reconstruct",
                                scan,
                                "--out",
                                "maps",
                                "--method",
                                "lsq")
                        .succeeded())
                .contains("scalar");
    }

    @Test
    void nibabelReadsTheResultsInTheSamePlaceByBothForms() {
        ScanFiles scan = TinyScan.write(new Simulation(TinyScan.SCENARIO.withOblique(true)), folder, false);
        Map<String, String> noFonts = Map.of("FONTCONFIG_FILE", "/dev/null", "DISPLAY", ":999");
        run(
                        noFonts,
                        link,
                        "reconstruct",
                        scan.kspace().getFirst(),
                        "--b1",
                        scan.b1(),
                        "-o",
                        "maps",
                        "--options",
                        "{\"saveImages\": true}")
                .succeeded();
        run(Map.of(), "/usr/bin/python3", "-c", """
                import nibabel, numpy
                t1, mask, images = (nibabel.load(f"maps/{name}.nii.gz") for name in ("T1map", "mask", "images"))
                assert t1.get_data_dtype() == numpy.float32 and images.shape == (8, 32, 24, 12)
                assert t1.header["qform_code"] == t1.header["sform_code"] == 1
                assert numpy.allclose(t1.get_qform(), t1.get_sform(), atol=1e-3)
                assert numpy.allclose(t1.affine @ [4, 16, 12, 1], [-6, 5, 4, 1], atol=1e-2)
                assert not t1.get_fdata()[mask.get_fdata() == 0].any()
                echoes = images.get_fdata().mean((0, 1, 2)).reshape(3, 4)
                assert (numpy.diff(echoes) < 0).all()
                """).succeeded();
    }

    @Test
    void theDemoScoresItsMapsAndKeepsOutOfAConfiguredDatabase() {
        String output = run(Map.of("RELAXMAP_DATABASE_URL", "not a database", "RELAXMAP_ROLES", "api"), link, "demo")
                .succeeded();
        assertThat(Pattern.compile("(?m)^ +(?:T1|R2\\*|PD) +([\\d.]+)$")
                        .matcher(output)
                        .results()
                        .map(match -> Double.valueOf(match.group(1))))
                .hasSize(3)
                .allMatch(error -> error > 0 && error < 0.15);
        assertThat(output)
                .containsSubsequence(
                        "Corrected: ",
                        "Quality verdict: good.",
                        "motion",
                        "Tissues, as median",
                        "white matter",
                        "Calibrated PD (%)");
        assertThat(output.strip().lines().toList().getLast()).contains("R1 (1/s)");
        assertThat(output).containsPattern("/#/jobs/[0-9a-f-]{36}").contains("serve --data relaxmap-demo/data");
        assertThat(Stream.of("T1map.nii.gz", "preview.png", "traces.png", "tissues.csv", "data/admin.key"))
                .allMatch(name -> Files.exists(folder.resolve("relaxmap-demo").resolve(name)));
    }
}
