package org.relaxmap.service.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import org.relaxmap.service.platform.StorageFullException;
import org.relaxmap.service.platform.StorageOutageException;

/**
 * The installation's store. Each write is on record before it begins. And since a volume that is not mounted looks like
 * an empty folder, nothing is written, or taken for missing or erased, unless the store's mark is in its place.
 *
 * @param renewal how often a slow write says that it is alive
 */
record PairedStorage(Storage store, String installation, UnclaimedFiles unclaimed, Duration renewal)
        implements Storage {
    private void requirePresent() throws IOException {
        if (StoreMark.of(store)
                .filter(mark -> mark.installation().equals(installation))
                .isEmpty()) {
            throw new StorageOutageException(
                    "The store " + store + " is away: its file " + StoreMark.KEY + " is missing or another's.", null);
        }
    }

    private <T> T unlessAway(IOSupplier<T> call) throws IOException {
        try {
            return call.get();
        } catch (NoSuchFileException e) {
            requirePresent();
            throw e;
        }
    }

    @Override
    public Written write(String key, InputStream content) throws IOException {
        requirePresent();
        unclaimed.note(Keys.checked(key));
        Written written = unlessAway(() -> store.write(key, new ProxyInputStream(content) {
            private Instant renewed = Instant.now();

            @Override
            protected void afterRead(int count) throws IOException {
                if (Instant.now().isAfter(renewed.plus(renewal))) {
                    unclaimed.renew(key);
                    renewed = Instant.now();
                }
            }
        }));
        unclaimed.renew(key);
        return written;
    }

    @Override
    public void requireRoom(long bytes) throws StorageFullException {
        store.requireRoom(bytes);
    }

    @Override
    public long scratchBytes(long storedBytes) {
        return store.scratchBytes(storedBytes);
    }

    @Override
    public InputStream read(String key, long offset, long length) throws IOException {
        return unlessAway(() -> store.read(key, offset, length));
    }

    @Override
    public Optional<Path> localPath(String key) throws IOException {
        return unlessAway(() -> store.localPath(key));
    }

    @Override
    public Stream<Entry> list(String prefix) throws IOException {
        requirePresent();
        return store.list(prefix);
    }

    @Override
    public void delete(String key) throws IOException {
        requirePresent();
        store.delete(key);
        requirePresent();
    }

    @Override
    public void deletePrefix(String prefix) throws IOException {
        requirePresent();
        store.deletePrefix(prefix);
        requirePresent();
    }

    @Override
    public void close() {
        store.close();
    }
}
