package org.relaxmap.service.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.stream.Stream;
import org.relaxmap.service.platform.StorageFullException;

/**
 * Files that every API and worker process can reach.
 *
 * <p>A key is a relative path such as {@code jobs/42/input/0}: segments of letters, digits and {@code ._+-}, none
 * starting with a dot. A prefix is such a path followed by a slash. Never build either from a user's text. In the
 * installation's store, a new file is erased again unless it is {@linkplain UnclaimedFiles#claim claimed}.
 */
public interface Storage extends AutoCloseable {

    /** A file that is safely stored; {@code sha256} is in lower-case hexadecimal. */
    record Written(String key, long size, String sha256) {}

    /** One line of a listing. */
    record Entry(String key, long size) {}

    /**
     * Streams {@code content} to its end into {@code key}, replacing any file there, and leaves the stream open. On
     * return the file survives a crash; until then, and after a failure, readers see none of it. An exception from
     * {@code content} passes through unchanged.
     *
     * @throws StorageFullException if there is no room for it
     */
    Written write(String key, InputStream content) throws IOException;

    /** Refuses, before any is sent, bytes that are sure not to fit. A bucket cannot tell. */
    default void requireRoom(long bytes) throws StorageFullException {}

    /** How much scratch space {@link #localFile} takes for files of this size. */
    long scratchBytes(long storedBytes);

    /** Stores a copy of a local file. */
    default Written write(String key, Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return write(key, content);
        }
    }

    /**
     * Reads {@code length} bytes from {@code offset}, or fewer if the file ends first.
     *
     * @throws NoSuchFileException if nothing is stored under the key
     */
    InputStream read(String key, long offset, long length) throws IOException;

    /** Reads a whole file. */
    default InputStream read(String key) throws IOException {
        return read(key, 0, Long.MAX_VALUE);
    }

    /**
     * Gives a path at which the file can be read, and must not be changed: the stored file itself where that is local,
     * otherwise a download at {@code spare}, which the caller deletes.
     */
    default Path localFile(String key, Path spare) throws IOException {
        Optional<Path> local = localPath(key);
        if (local.isPresent()) {
            return local.get();
        }
        try (InputStream content = read(key)) {
            Files.copy(content, spare, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            Files.deleteIfExists(spare);
            throw StorageFullException.recognise(e);
        }
        return spare;
    }

    /**
     * The stored file itself, or nothing if this storage is not a folder.
     *
     * @throws NoSuchFileException if it is a folder, and holds nothing under the key
     */
    Optional<Path> localPath(String key) throws IOException;

    /** The files under a prefix, in no particular order, fetched as they are consumed. */
    Stream<Entry> list(String prefix) throws IOException;

    /** Deletes one file if it exists, and any unfinished write of it. Outside this package, use {@link Erasures}. */
    void delete(String key) throws IOException;

    /** Deletes every file under a prefix. */
    void deletePrefix(String prefix) throws IOException;

    @Override
    default void close() {}
}
