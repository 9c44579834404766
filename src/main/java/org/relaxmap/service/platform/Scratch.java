package org.relaxmap.service.platform;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** Local folders for work in progress. What a killed process left is erased when the next one starts. */
@Component
public final class Scratch implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Scratch.class);
    private static final String PREFIX = "relaxmap-process-";

    private final Path own;
    private final FolderLock lock;

    /** An empty folder that is erased on closing. */
    public record Folder(Path path) implements AutoCloseable {
        @Override
        public void close() {
            erase(path);
        }
    }

    Scratch(@Value("${relaxmap.scratch-dir}") String folder) throws IOException {
        Path root = PrivateFiles.folder(Path.of(folder));
        try (DirectoryStream<Path> others = Files.newDirectoryStream(root, PREFIX + "*")) {
            others.forEach(Scratch::eraseIfAbandoned);
        }
        own = Files.createTempDirectory(root, PREFIX);
        lock = FolderLock.tryAcquire(own).orElseThrow();
    }

    public Folder newFolder() throws IOException {
        return new Folder(Files.createTempDirectory(Files.createDirectories(own), "work-"));
    }

    private static void eraseIfAbandoned(Path folder) {
        try {
            // One that holds no work may belong to a process that is starting, and has yet to lock it.
            boolean settled = Files.getLastModifiedTime(folder)
                    .toInstant()
                    .isBefore(Instant.now().minusSeconds(60));
            if (settled || holdsWork(folder)) {
                Optional<FolderLock> abandoned = FolderLock.tryAcquire(folder);
                if (abandoned.isPresent()) {
                    abandoned.get().close();
                    erase(folder);
                }
            }
        } catch (IOException e) {
            LOG.debug("Left {} alone: {}", folder, e.toString());
        }
    }

    private static boolean holdsWork(Path folder) throws IOException {
        try (DirectoryStream<Path> work = Files.newDirectoryStream(folder, "work-*")) {
            return work.iterator().hasNext();
        }
    }

    private static void erase(Path folder) {
        try {
            FileSystemUtils.deleteRecursively(folder);
        } catch (IOException e) {
            LOG.warn("Could not erase {}: {}", folder, e.toString());
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
        erase(own);
    }
}
