package org.relaxmap.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.deployment.Waits.until;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relaxmap.OutsideTool;

/** One real process of the packaged service. It has the environment that it is given, and nothing of the test's. */
final class Node implements AutoCloseable {
    static final Path JAR = Path.of("target/relaxmap.jar").toAbsolutePath();
    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private static final Pattern READY = Pattern.compile("is ready at https?://[^:]+:(\\d+)");

    private final Process process;
    private final Path log;
    private final Thread reaper = new Thread(this::close);

    Node(List<String> command, Map<String, String> environment, Path log) throws IOException {
        var builder = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        this.process = builder.start();
        this.log = log;
        // Even a test run that is interrupted leaves nothing running.
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    /** Waits until it serves. */
    URI address() {
        awaitLog("is ready at");
        Matcher ready = READY.matcher(log());
        assertThat(ready.find()).isTrue();
        return URI.create("http://127.0.0.1:" + ready.group(1));
    }

    Node ready() {
        address();
        return this;
    }

    String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void awaitLog(String text) {
        until(log + " says " + text, () -> log().contains(text) || !process.isAlive());
        assertThat(log()).contains(text);
    }

    /** The most memory that it has held, by the kernel's count. */
    long peakResidentMiB() throws IOException {
        String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
        return Long.parseLong(status.replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1")) >> 10;
    }

    void signal(String name) {
        signal(name, process.pid());
    }

    static void signal(String name, long pid) {
        OutsideTool.run("sh", "-c", "kill -" + name + " " + pid).succeeded();
    }

    void awaitExit() {
        until("the process ends", () -> !process.isAlive());
    }

    /** kill -9. */
    void kill() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    @Override
    public void close() {
        kill();
        if (!Thread.currentThread().equals(reaper)) {
            Runtime.getRuntime().removeShutdownHook(reaper);
        }
    }
}
