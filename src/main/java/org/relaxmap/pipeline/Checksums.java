package org.relaxmap.pipeline;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.input.ReadAheadInputStream;

/** Hashes the inputs beside the job, which leaves a core idle while it opens the scan. */
final class Checksums implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 21;
    private static final Duration POLL = Duration.ofMillis(100);

    private final FutureTask<Map<InputFile, String>> task;

    Checksums(List<InputFile> files) {
        task = new FutureTask<>(() -> {
            Map<InputFile, String> sums = new HashMap<>();
            for (InputFile file : files) {
                sums.put(file, file.sha256() != null ? file.sha256() : hash(file));
            }
            return sums;
        });
        Thread.ofPlatform().daemon().name("relaxmap-checksums").start(task);
    }

    /** Through a channel, which an interrupt closes. The file is read ahead, since the job too waits for what is still on disk. */
    private static String hash(InputFile file) throws IOException {
        try (var in = ReadAheadInputStream.builder()
                .setInputStream(Channels.newInputStream(FileChannel.open(file.path())))
                .setBufferSize(Math.clamp(Files.size(file.path()), 1, BUFFER_BYTES))
                .get()) {
            return DigestUtils.sha256Hex(in);
        }
    }

    Map<InputFile, String> await(Runnable checkpoint) throws IOException {
        while (true) {
            try {
                return task.get(POLL.toMillis(), TimeUnit.MILLISECONDS);
            } catch (TimeoutException _) {
                checkpoint.run();
            } catch (ExecutionException e) {
                throw new IOException("An input could not be read for its checksum", e.getCause());
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
                throw new CancellationException("The job was interrupted.");
            }
        }
    }

    @Override
    public void close() {
        task.cancel(true);
    }
}
