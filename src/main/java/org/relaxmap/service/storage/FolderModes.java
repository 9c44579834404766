package org.relaxmap.service.storage;

import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import org.slf4j.LoggerFactory;

/**
 * Who may read a folder's stored files: never everyone, and the group only if the folder singles it out. Modes such as
 * 770, 2775 and 750 do that. The usual 755 does not, and its group may be all the machine's users.
 */
final class FolderModes {
    private static final String MODE = "unix:mode";
    private static final int OWNER = 0700;
    private static final int GROUP = 0070;
    private static final int GROUP_WRITES = 0020;
    private static final int OTHERS_READ = 0004;
    private static final int READ_WRITE = 0666;
    private static final int SET_GROUP_ID = 02000;

    private final boolean supported;
    private final int allowed;

    FolderModes(Path root) throws IOException {
        supported = root.getFileSystem().supportedFileAttributeViews().contains("unix");
        int mode = supported ? (int) Files.getAttribute(root, MODE) : 0;
        boolean shared = (mode & GROUP_WRITES) != 0 || (mode & OTHERS_READ) == 0;
        allowed = OWNER | (shared ? mode & GROUP : 0);
    }

    /** For making a file or folder that is private until {@link #apply} has been called. */
    FileAttribute<?>[] privateAtFirst() {
        return supported ? new FileAttribute<?>[] {asFileAttribute(fromString("rwx------"))} : new FileAttribute<?>[0];
    }

    /** Sets the mode outright, since the umask would keep a shared group from writing. */
    void apply(Path path) throws IOException {
        if (supported && !Files.isSymbolicLink(path)) {
            try {
                int kept = (int) Files.getAttribute(path, MODE) & SET_GROUP_ID;
                boolean folder = Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
                Files.setAttribute(path, MODE, folder ? allowed | kept : allowed & READ_WRITE);
            } catch (FileSystemException e) {
                // It has just been erased, or lies on a share whose modes are fixed where it is mounted.
                LoggerFactory.getLogger(FolderModes.class).debug("Left a mode as it was: {}", e.toString());
            }
        }
    }
}
