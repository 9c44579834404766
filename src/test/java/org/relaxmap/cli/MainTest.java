package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.DivergedException;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.TinyScan;
import picocli.CommandLine;

class MainTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(Object... args) {
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(args).map(String::valueOf).toArray(String[]::new));
    }

    @Test
    void everyCommandHasHelp() {
        for (String command : new CommandLine(Main.class).getSubcommands().keySet()) {
            assertThat(run(command, "--help")).isZero();
            assertThat(out.toString()).contains("Usage: relaxmap " + command);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            recnstruct                                  | Did you mean: relaxmap reconstruct
            reconstruct a.h5                            | --out
            reconstruct a.h5 --out x                    | a.h5 does not exist
            reconstruct db --out x                      | no raw data
            reconstruct a.h5 --out x --method sense     | must be one of amp-pe
            reconstruct a.h5 --out x --corrections moton | some of motion, frequency
            reconstruct a.h5 --out x --threads 0        | --threads
            reconstruct a.h5 --out x --options {"a":1}  | Unknown option "a"
            reconstruct a.h5 --out x --options none.json | There is no file none.json
            reconstruct pom.xml --out x                 | pom.xml
            """)
    void badInputOrUsageExitsWithTwoAndNoStackTrace(String line, String message) {
        assertThat(run((Object[]) line.split(" ", -1))).isEqualTo(2);
        assertThat(err.toString()).contains(message).doesNotContain("Exception", "\tat ");
        assertThat(out.toString()).isEmpty();
        assertThat(Path.of("x")).doesNotExist();
    }

    @Test
    void noCommandShowsTheCommands() {
        assertThat(run()).isEqualTo(2);
        assertThat(err.toString()).contains("demo", "reconstruct");
    }

    @Test
    void otherFailuresExitWithOne() {
        assertThat(Failures.report(new DivergedException("It diverged.\033[2J"), new PrintWriter(err)))
                .isEqualTo(1);
        assertThat(Failures.report(new OutOfMemoryError(), new PrintWriter(err)))
                .isEqualTo(1);
        assertThat(err.toString()).contains("relaxmap: It diverged.", "-Xmx").doesNotContain("\033");
    }

    @Test
    void unusableMapsAreWrittenAndExitWithThree() {
        String wrongGain =
                "simulate -q --matrix 16x32x24 --planes 2 --coils 4 --rate 1 --flip-angles 5,20 --echo-times 5,15 --gains 0,-30";
        assertThat(run((Object[]) (wrongGain + " --out " + folder).split(" ", -1)))
                .isZero();

        assertThat(run("reconstruct", folder.resolve("scan.h5"), "--method=lsq", "--corrections=none", "--out", folder))
                .isEqualTo(3);
        assertThat(out.toString()).contains("Quality verdict: unusable");
        assertThat(folder.resolve("T1map.nii.gz")).isNotEmptyFile();
    }

    @Test
    void reconstructsWithOptionsFromAFileAndSaysWhenAFailureLeavesEarlierResults() throws IOException {
        ScanFiles scan = TinyScan.writeTo(folder);
        Path options = Files.writeString(
                folder.resolve("options.json"), "{\"method\": \"l1\", \"saveImages\": true}", StandardCharsets.UTF_16);
        Path maps = folder.resolve("my maps");
        assertThat(run(
                        "reconstruct",
                        scan.kspace().getFirst(),
                        "--out",
                        maps,
                        "--options",
                        options,
                        "--method",
                        "lsq",
                        "--corrections",
                        "Gain, spikes"))
                .isZero();
        assertThat(out.toString())
                .contains(maps.resolve("images.nii.gz").toString(), "Quality verdict: doubtful. Causes: b1-missing.");
        assertThat(Report.read(maps.resolve("report.json")).options().get("corrections"))
                .hasToString(
                        "{\"motion\":false,\"frequency\":false,\"spikes\":true,\"gain\":true,\"foldover\":false,\"b1\":false}");
        assertThat(err.toString()).contains("100 %", "Warning: No B1 map").doesNotContain("earlier");
        assertThat(maps.resolve("report.json")).content().contains("\"lsq\"").doesNotContain("\"l1\"");

        assertThat(run("reconstruct", scan.b1(), "--out", maps)).isEqualTo(2);
        assertThat(err.toString()).contains("are from an earlier one");
    }
}
