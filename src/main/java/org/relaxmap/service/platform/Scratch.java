package org.relaxmap.service.platform;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/**
 * Local folders for work in progress. Work claims its room before it writes, since Kubernetes answers a full scratch
 * volume by evicting the pod. What a killed process left is erased when the next one starts.
 */
@Component
public final class Scratch implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Scratch.class);
    private static final String PREFIX = "relaxmap-process-";

    private final Path own;
    private final FolderLock lock;
    private final DiskLimits limits;
    private final Duration patience;
    private long claimedBytes;

    /** An empty folder that is erased on closing. */
    public final class Folder implements AutoCloseable {
        private final Path path;
        private long heldBytes;
        private long checkedBytes;

        private Folder(Path path) {
            this.path = path;
        }

        public Path path() {
            return path;
        }

        /**
         * Claims room for all that the folder will hold, waiting a while for other work to end. It may be called again
         * as the total grows.
         *
         * @param knownBytes of files whose size is known, which must fit the limit and the disk
         * @param guessedBytes of files that are yet to be made, which only keep other work out
         */
        public void claim(long knownBytes, long guessedBytes) throws IOException {
            if (knownBytes > limitBytes()) {
                throw new StorageFullException("This work needs " + knownBytes
                        + " bytes of scratch space, which is more than RELAXMAP_STORAGE_SCRATCH_LIMIT.");
            }
            long more = Math.min(limitBytes(), knownBytes + guessedBytes) - heldBytes;
            if (more > 0) {
                take(more);
                heldBytes += more;
                limits.requireRoom(path, Math.max(0, knownBytes - checkedBytes));
                checkedBytes = knownBytes;
            }
        }

        @Override
        public void close() {
            erase(path);
            giveBack(heldBytes);
            heldBytes = 0;
        }
    }

    @Autowired
    Scratch(@Value("${relaxmap.scratch-dir}") String folder, DiskLimits limits) throws IOException {
        this(folder, limits, Duration.ofSeconds(20));
    }

    Scratch(String folder, DiskLimits limits, Duration patience) throws IOException {
        this.limits = limits;
        this.patience = patience;
        Path root = PrivateFiles.folder(Path.of(folder));
        try (DirectoryStream<Path> others = Files.newDirectoryStream(root, PREFIX + "*")) {
            for (Path other : others) {
                // Only the lock that we put in a folder shows it to be ours.
                if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                        && Files.exists(other.resolve(FolderLock.FILE))) {
                    eraseIfAbandoned(other);
                }
            }
        }
        own = Files.createTempDirectory(root, PREFIX);
        lock = FolderLock.tryAcquire(own).orElseThrow();
    }

    public Folder newFolder() throws IOException {
        return new Folder(Files.createTempDirectory(PrivateFiles.folder(own), "work-"));
    }

    /** The most that one piece of work can ever claim. */
    public long limitBytes() {
        return limits.scratchBytes();
    }

    private synchronized void take(long bytes) throws IOException {
        long end = System.nanoTime() + patience.toNanos();
        while (bytes > limitBytes() - claimedBytes) {
            long left = end - System.nanoTime();
            if (left <= 0) {
                throw new StorageFullException("Other work holds the room that RELAXMAP_STORAGE_SCRATCH_LIMIT allows.");
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
        claimedBytes += bytes;
    }

    private synchronized void giveBack(long bytes) {
        claimedBytes -= bytes;
        notifyAll();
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
