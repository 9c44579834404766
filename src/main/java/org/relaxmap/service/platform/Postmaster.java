package org.relaxmap.service.platform;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the PostgreSQL server of a cluster. It outlives a service that is killed, and is then in the next one's way. */
final class Postmaster {
    private static final Logger LOG = LoggerFactory.getLogger(Postmaster.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private Postmaster() {}

    /** Process ids are reused and folders are copied, so the process must be seen to serve this very folder. */
    static Optional<ProcessHandle> of(Path cluster) throws IOException {
        try (Stream<String> lines = Files.lines(pidFile(cluster), StandardCharsets.ISO_8859_1)) {
            return lines.findFirst()
                    .filter(line -> line.matches("\\d{1,18}"))
                    .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                    .filter(process -> serves(process, cluster));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    private static boolean serves(ProcessHandle process, Path cluster) {
        if (!process.info().command().orElse("").contains("postgres")) {
            return false;
        }
        if (!Files.isDirectory(Path.of("/proc/self"))) {
            return process.info()
                    .commandLine()
                    .map(line -> line.contains(cluster.toString()))
                    .orElse(true);
        }
        try {
            return Files.isSameFile(Path.of("/proc/" + process.pid() + "/cwd"), cluster);
        } catch (IOException e) {
            return false;
        }
    }

    /** The caller must hold the data folder's lock, which shows that no living service uses the server. */
    static void stopLeftover(Path cluster) throws IOException {
        Optional<ProcessHandle> leftover = of(cluster);
        if (leftover.isPresent()) {
            LOG.info("Stopping the PostgreSQL that an earlier run left behind");
            ProcessHandle process = leftover.get();
            process.destroy();
            if (!stops(process, cluster)) {
                // It recovers from its log as after a power cut.
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                if (!stops(process, cluster)) {
                    throw new IOException("Process " + process.pid() + " still serves " + cluster);
                }
            }
        }
        // PostgreSQL would believe it if another process had the id by now.
        Files.deleteIfExists(pidFile(cluster));
    }

    // Not isAlive or onExit: in a container that reaps no orphans, a dead server stays listed for ever.
    private static boolean stops(ProcessHandle process, Path cluster) throws InterruptedIOException {
        for (long end = System.nanoTime() + PATIENCE.toNanos(); serves(process, cluster); ) {
            if (System.nanoTime() - end > 0) {
                return false;
            }
            try {
                Thread.sleep(50);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
        return true;
    }

    private static Path pidFile(Path cluster) {
        return cluster.resolve("postmaster.pid");
    }
}
