package org.relaxmap.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.simulation.Simulation;
import tools.jackson.databind.json.JsonMapper;

/** Follows docs/api.md with the launcher and curl, then kills the server and starts it again on the same folder. */
class ServeIT {
    private static final Path LAUNCHER = Path.of("bin/relaxmap").toAbsolutePath();

    private final int port = OutsideTool.freePort();
    private final List<ProcessHandle> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void killWhatIsLeft() throws IOException {
        started.forEach(ProcessHandle::destroyForcibly);
        Path pidFile = folder.resolve("relaxmap-data/postgres/postmaster.pid");
        if (Files.exists(pidFile)) {
            ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile).getFirst()))
                    .ifPresent(ProcessHandle::destroy);
        }
    }

    private ProcessBuilder command(Object... words) {
        ProcessBuilder command = OutsideTool.command(words).directory(folder.toFile());
        command.environment().keySet().removeIf(name -> name.startsWith("RELAXMAP_"));
        return command;
    }

    private Process serve(Path log, Map<String, String> environment) throws IOException {
        ProcessBuilder command = command(LAUNCHER, "serve", "--port", port)
                .redirectOutput(log.toFile())
                .redirectError(folder.resolve("errors").toFile());
        command.environment().putAll(environment);
        Process server = command.start();
        started.add(server.toHandle());
        Awaitility.await()
                .atMost(Duration.ofMinutes(10))
                .until(() -> !server.isAlive() || Files.readString(log).contains("is ready at"));
        assertThat(server.isAlive())
                .as(Files.readString(log) + Files.readString(folder.resolve("errors")))
                .isTrue();
        assertThat(log).content().doesNotContain("Could not warm up");
        return server;
    }

    private String examples() throws IOException {
        return Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs/api.md")))
                .results()
                .map(block -> block.group(1))
                .filter(block -> !block.startsWith("bin/relaxmap serve"))
                .collect(Collectors.joining())
                .replace("bin/relaxmap simulate", "'" + LAUNCHER + "' simulate --matrix 36x32x24 --coils 4 --rate 0.5")
                .replace(":8080", ":" + port)
                .replace("curl ", "curl --fail-with-body ");
    }

    @Test
    void theManualsExamplesWorkAndTheirJobsSurviveAKill() throws IOException {
        Path log = folder.resolve("first.log");
        Process server = serve(log, Map.of("RELAXMAP_LOG_FORMAT", "ecs"));

        String output = OutsideTool.run(command("bash", "-euo", "pipefail", "-c", examples()))
                .succeeded();
        assertThat(output).contains("event:iteration", "event:end", "\"totals\":[{", "\"client\":\"neuro-lab\"");
        assertThat(folder.resolve("T1map.nii.gz")).isNotEmptyFile();

        String key = Files.readString(folder.resolve("relaxmap-data/admin.key")).strip();
        Api api = new Api(URI.create("http://127.0.0.1:" + port), "admin", key);
        api.submit(new Form().file("kspace", "Patient Smith.h5", new byte[9])).expect(422);
        api.post("/api/v1/jobs/simulated").expect(202);
        List<String> ids = api.get("/api/v1/jobs").ids();
        assertThat(ids).hasSize(4);

        // Through a pipe, which gets what a screen would.
        OutsideTool second =
                OutsideTool.run(command("bash", "-o", "pipefail", "-c", "\"$0\" serve --port 0 2>&1 | cat", LAUNCHER));
        assertThat(second.status()).isOne();
        assertThat(second.output())
                .containsSubsequence("Starting Relaxmap", "Another Relaxmap is using")
                .doesNotContain("Exception", "WARNING");

        server.destroyForcibly().onExit().join();
        assertThat(Files.readAllLines(log).stream()
                        .map(line ->
                                JsonMapper.shared().readTree(line).path("jobId").asString()))
                .containsAll(ids);
        assertThat(Files.readString(log)).doesNotContain(key, "Smith", Simulation.PHANTOM.patientName());

        Process restarted = serve(folder.resolve("second.log"), Map.of("RELAXMAP_API_KEY", "k"));
        ids.forEach(id -> api.withKey("k").await("/api/v1/jobs/" + id, "succeeded"));
        restarted.destroy();
        restarted.onExit().join();
        assertThat(folder.resolve("relaxmap-data/postgres/postmaster.pid")).doesNotExist();
        assertThat(folder.resolve("relaxmap-data/scratch")).isEmptyDirectory();
    }

    @Test
    void itServesHttpsFromPemFiles() throws IOException {
        OutsideTool.run(command(
                        "openssl",
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-subj",
                        "/CN=localhost",
                        "-keyout",
                        "key.pem",
                        "-out",
                        "cert.pem"))
                .succeeded();
        Process server = serve(
                folder.resolve("log"),
                Map.of("RELAXMAP_TLS_CERTIFICATE", "cert.pem", "RELAXMAP_TLS_PRIVATE_KEY", "key.pem"));

        assertThat(OutsideTool.run(command(
                                "curl",
                                "-sS",
                                "--cacert",
                                "cert.pem",
                                "https://localhost:" + port + "/actuator/health/readiness"))
                        .succeeded())
                .contains("UP");
        server.destroy();
        server.onExit().join();
    }
}
