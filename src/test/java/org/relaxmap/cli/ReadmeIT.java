package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.ManualTest;
import org.relaxmap.OutsideTool;

/** Types the README's first commands into the unpacked distribution. A clone differs by its build, for which see LauncherIT. */
class ReadmeIT {
    @TempDir
    Path home;

    private ProcessBuilder shell(String line) {
        ProcessBuilder shell = OutsideTool.command("bash", "-c", "exec " + line).directory(home.toFile());
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        shell.environment().put("RELAXMAP_PORT", "0");
        return shell;
    }

    @Test
    void itsCommandsAndLinksWorkOutsideTheCheckout() throws IOException {
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(Path.of("target"), "relaxmap-*.tar.gz")) {
            OutsideTool.run("tar", "xzf", archives.iterator().next(), "-C", home, "--strip-components=1")
                    .succeeded();
        }
        assertThat(ManualTest.brokenLinks(home)).isEmpty();

        List<String> commands = Files.readAllLines(home.resolve("README.md")).stream()
                .dropWhile(line -> !line.equals("```sh"))
                .skip(1)
                .takeWhile(line -> !line.equals("```"))
                .toList();
        var output = new StringBuilder();
        for (String command : commands.subList(0, commands.size() - 1)) {
            output.append(OutsideTool.run(shell(command)).succeeded());
        }
        assertThat(output).contains("the B1 map", "verdict: good");
        assertThat(home.resolve("maps/preview.png")).isNotEmptyFile();

        Path log = home.resolve("serve.log");
        Process server = shell(commands.getLast())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Awaitility.await()
                    .atMost(Duration.ofMinutes(10))
                    .until(() -> !server.isAlive() || Files.readString(log).contains("is ready at"));
            assertThat(log).content().contains("is ready at http://127.0.0.1:");
        } finally {
            server.destroy();
            server.onExit().join();
        }
    }
}
