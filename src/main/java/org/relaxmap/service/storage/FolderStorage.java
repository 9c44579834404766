package org.relaxmap.service.storage;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.input.BoundedInputStream;
import org.relaxmap.service.platform.DiskLimits;
import org.relaxmap.service.platform.StorageFullException;

/** Storage in a folder, which several processes may share. A file is written aside, synced, then renamed into place. */
public final class FolderStorage implements Storage {

    private static final int PLACING_TRIES = 10;
    /** How far one write can go into the reserve before it is stopped. */
    private static final long BYTES_BETWEEN_LOOKS = 1 << 20;

    private final Path root;
    private final Path unfinished;
    private final DiskLimits limits;
    private final FolderModes modes;

    /** Keeps no reserve, as for a scratch folder whose room is already claimed. */
    public FolderStorage(Path root) throws IOException {
        this(root, DiskLimits.NONE);
    }

    FolderStorage(Path root, DiskLimits limits) throws IOException {
        this.limits = limits;
        this.root = root.toAbsolutePath().normalize();
        // No key can name it, since none starts with a dot.
        this.unfinished = Files.createDirectories(this.root).resolve(".unfinished");
        this.modes = new FolderModes(this.root);
    }

    /** Fails unless this user may write to the folder. */
    void checkAccess() throws AccessDeniedException {
        if (!Files.isWritable(root)) {
            throw new AccessDeniedException(root.toString());
        }
    }

    @Override
    public Written write(String key, InputStream content) throws IOException {
        Path target = root.resolve(Keys.checked(key));
        Path draft = unfinished.resolve(draftPrefix(key) + UUID.randomUUID());
        try {
            makeFolder(unfinished);
            Tally tally = new Tally();
            try (FileChannel out = FileChannel.open(draft, Set.of(CREATE_NEW, WRITE), modes.privateAtFirst())) {
                modes.apply(draft);
                for (long copied = BYTES_BETWEEN_LOOKS; copied == BYTES_BETWEEN_LOOKS; ) {
                    copied = tally.copy(content, BYTES_BETWEEN_LOOKS, out);
                    requireRoom(0);
                }
                out.force(true);
            }
            place(draft, target);
            return tally.finish(key);
        } catch (IOException e) {
            throw StorageFullException.recognise(e);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    @Override
    public void requireRoom(long bytes) throws StorageFullException {
        limits.requireRoom(root, bytes);
    }

    @Override
    public long scratchBytes(long storedBytes) {
        return 0;
    }

    /** A draft is named after its key, so that whoever erases the key finds it. */
    private static String draftPrefix(String key) {
        return key.replace('/', '~') + "@";
    }

    /** Never makes the root, whose absence means that the store is away. */
    private void makeFolder(Path folder) throws IOException {
        if (!folder.equals(root) && !Files.isDirectory(folder)) {
            makeFolder(parent(folder));
            try {
                modes.apply(Files.createDirectory(folder, modes.privateAtFirst()));
            } catch (FileAlreadyExistsException e) {
                // Another write has made it. If it is a file, the next step fails.
            }
        }
    }

    /** Gives a stored file, and the folders of its job or upload, the modes that new ones get. */
    void closeToOthers(String key) throws IOException {
        for (Path path = root.resolve(key); !parent(path).equals(root); path = parent(path)) {
            modes.apply(path);
        }
    }

    private void place(Path draft, Path target) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                makeFolder(parent(target));
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
                break;
            } catch (NoSuchFileException e) {
                // A deletion next door has pruned the still empty folder.
                if (tries == PLACING_TRIES) {
                    throw e;
                }
            }
        }
        // A new name is durable only once every folder that leads to it is.
        for (Path folder = target; !folder.equals(root); ) {
            folder = parent(folder);
            sync(folder);
        }
    }

    private static void sync(Path folder) throws IOException {
        if (File.separatorChar == '/') { // Windows cannot open a folder, and journals its names anyway.
            try (FileChannel channel = FileChannel.open(folder, READ)) {
                channel.force(true);
            }
        }
    }

    @Override
    public InputStream read(String key, long offset, long length) throws IOException {
        Keys.checkRange(offset, length);
        FileChannel channel = FileChannel.open(existing(key), READ);
        return BoundedInputStream.builder()
                .setInputStream(Channels.newInputStream(channel.position(offset)))
                .setMaxCount(length)
                .get();
    }

    @Override
    public Optional<Path> localPath(String key) throws IOException {
        return Optional.of(existing(key));
    }

    private Path existing(String key) throws IOException {
        Path file = root.resolve(Keys.checked(key));
        if (!isFile(file)) {
            throw new NoSuchFileException(key);
        }
        return file;
    }

    /** Unlike {@link Files#isRegularFile}, it does not take a refusal or a failing disk for an absence. */
    private static boolean isFile(Path path) throws IOException {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class).isRegularFile();
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    @Override
    public Stream<Entry> list(String prefix) {
        return entriesIn(root.resolve(Keys.checkedPrefix(prefix)));
    }

    // Files.walk would fail on whatever another process deletes meanwhile.
    private Stream<Entry> entriesIn(Path folder) {
        // Only someone else's folder can be closed to us.
        return (Files.isReadable(folder) ? children(folder) : List.<Path>of())
                .stream().flatMap(child -> {
                    try {
                        BasicFileAttributes file =
                                Files.readAttributes(child, BasicFileAttributes.class, NOFOLLOW_LINKS);
                        String key = root.relativize(child).toString().replace(File.separatorChar, '/');
                        return file.isDirectory() ? entriesIn(child) : Stream.of(new Entry(key, file.size()));
                    } catch (NoSuchFileException e) {
                        return Stream.empty();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
    }

    private static List<Path> children(Path folder) {
        try (Stream<Path> children = Files.list(folder)) {
            return children.toList();
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void delete(String key) throws IOException {
        Path file = root.resolve(Keys.checked(key));
        for (Path draft : children(unfinished)) {
            if (String.valueOf(draft.getFileName()).startsWith(draftPrefix(key))) {
                Files.deleteIfExists(draft);
            }
        }
        if (isFile(file)) {
            Files.deleteIfExists(file);
            prune(parent(file));
        }
    }

    @Override
    public void deletePrefix(String prefix) throws IOException {
        Path folder = root.resolve(Keys.checkedPrefix(prefix));
        if (!isFile(folder)) {
            empty(folder);
            prune(folder);
        }
    }

    private static void empty(Path folder) throws IOException {
        for (Path child : children(folder)) {
            if (!Files.isSymbolicLink(child)) {
                empty(child);
            }
            deleteUnlessInUse(child);
        }
    }

    private void prune(Path folder) throws IOException {
        // A folder at the top may have been there before us, or be a link to another disk.
        if (!folder.equals(root) && !parent(folder).equals(root) && deleteUnlessInUse(folder)) {
            prune(parent(folder));
        }
    }

    private static boolean deleteUnlessInUse(Path path) throws IOException {
        try {
            Files.deleteIfExists(path);
            return true;
        } catch (DirectoryNotEmptyException e) {
            return false;
        }
    }

    @Override
    public String toString() {
        return root.toString();
    }

    private static Path parent(Path path) {
        return Objects.requireNonNull(path.getParent());
    }
}
