package org.relaxmap.service.platform;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Files and folders that only the service's own user may read, where the file system can say so. */
public final class PrivateFiles {
    private PrivateFiles() {}

    /** Makes a folder, and any above it, if it is missing. One that exists is left as its owner set it. */
    public static Path folder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            restrict(Files.createDirectories(folder), "rwx------");
        }
        return folder;
    }

    /** Reads the secret in a file, first making a random one if there is none. */
    public static String secret(Path file) throws IOException {
        if (!Files.exists(file)) {
            // A temporary file is private from its first byte, and the rename shows all of the secret or none.
            Path draft = Files.createTempFile(
                    folder(requireNonNull(file.toAbsolutePath().getParent())), ".secret", "");
            Files.writeString(draft, Secrets.random() + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        return Files.readString(file).replace("\uFEFF", "").strip();
    }

    static void restrict(Path path, String permissions) throws IOException {
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
        }
    }
}
