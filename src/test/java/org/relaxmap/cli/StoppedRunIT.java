package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.simulation.TinyScan;

class StoppedRunIT {
    private static final int ENDED_BY_SIGTERM = 143;

    @ParameterizedTest
    @ValueSource(strings = {"reconstruct scan.h5 --method lsq", "simulate --matrix 48x48x32 --coils 4"})
    void sigtermWhileWritingLeavesNothing(String command, @TempDir Path folder)
            throws IOException, InterruptedException {
        TinyScan.writeTo(folder);
        Path out = Files.createDirectory(folder.resolve("out"));
        Path java = Path.of(System.getProperty("java.home"), "bin/java");
        Stream<Object> start =
                Stream.of(java, "-jar", Path.of("target/relaxmap.jar").toAbsolutePath());
        Process run = OutsideTool.command(Stream.concat(start, Stream.of((command + " -q --out out").split(" ", -1)))
                        .toArray())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .atMost(Duration.ofMinutes(5))
                    .until(() -> out.toFile().list().length > 0 || !run.isAlive());
            run.destroy();

            assertThat(run.waitFor())
                    .as(Files.readString(folder.resolve("log")))
                    .isEqualTo(ENDED_BY_SIGTERM);
            assertThat(out).isEmptyDirectory();
        } finally {
            run.destroyForcibly();
        }
    }
}
