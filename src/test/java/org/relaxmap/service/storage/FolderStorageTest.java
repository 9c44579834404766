package org.relaxmap.service.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.platform.DiskLimits;
import org.relaxmap.service.platform.StorageFullException;
import org.springframework.util.unit.DataSize;

class FolderStorageTest extends StorageContract {

    @Override
    Storage emptyStorage() throws IOException {
        return new FolderStorage(folder.resolve("files"));
    }

    @Override
    long unfinishedWrites() throws IOException {
        try (Stream<Path> drafts = Files.list(folder.resolve("files/.unfinished"))) {
            return drafts.count();
        }
    }

    @Test
    void lendsItsOwnFileInsteadOfCopying() throws IOException {
        write("a/file", "x");
        assertThat(storage.localFile("a/file", folder.resolve("spare"))).isEqualTo(folder.resolve("files/a/file"));
    }

    @Test
    void neighboursComeAndGoWithoutDisturbingEachOtherOrLeavingFolders() {
        IntStream.range(0, 100).parallel().forEach(job -> {
            try {
                write("jobs/" + job + "/in", "x");
                assertThat(keys("jobs/")).contains("jobs/" + job + "/in");
                storage.deletePrefix("jobs/" + job + "/");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        assertThat(folder.resolve("files/jobs")).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"700, 700, 600", "755, 700, 600", "750, 750, 640", "770, 770, 660", "2775, 2770, 660", "2777, 2770, 660"
    })
    void filesAreClosedToOthersAndOpenToAGroupThatTheFolderSinglesOut(String root, String folders, String files)
            throws IOException {
        Path store = Files.createDirectory(folder.resolve("shared"));
        Files.setAttribute(store, "unix:mode", Integer.parseInt(root, 8));
        storage = new FolderStorage(store);
        write("jobs/1/scan", "x");

        assertThat(List.of("", ".unfinished", "jobs", "jobs/1", "jobs/1/scan"))
                .map(path -> Integer.toOctalString(07777 & (int) Files.getAttribute(store.resolve(path), "unix:mode")))
                .containsExactly(root, folders, folders, folders, files);
    }

    @Test
    void anErasureFollowsNoLink() throws IOException {
        Path thesis =
                Files.writeString(Files.createDirectory(folder.resolve("mine")).resolve("thesis.pdf"), "x");
        write("jobs/1/scan", "x");
        Files.createSymbolicLink(folder.resolve("files/jobs/1/link"), thesis.getParent());

        storage.deletePrefix("jobs/1/");

        assertThat(thesis).exists();
        assertThat(keys("jobs/")).isEmpty();
    }

    @Test
    void aWriteStopsAtTheReserveAndLeavesNothing() throws IOException {
        var wholeDisk = DataSize.ofBytes(folder.toFile().getTotalSpace());
        storage = new FolderStorage(folder.resolve("files"), new DiskLimits(wholeDisk, DataSize.ofBytes(0)));
        var large = new ByteArrayInputStream(new byte[4 << 20]);

        assertThatThrownBy(() -> storage.requireRoom(1)).isInstanceOf(StorageFullException.class);
        assertThatThrownBy(() -> storage.write("a/file", large)).isInstanceOf(StorageFullException.class);
        assertThat(large.available()).isEqualTo(3 << 20);
        assertThat(keys("a/")).isEmpty();
        assertThat(unfinishedWrites()).isZero();
    }

    @Test
    void aFullDiskIsRecognisedUnderAnyWrapping() {
        IOException full = new FileSystemException("/data/x", null, "No space left on device");
        assertThat(StorageFullException.isBehind(new IllegalStateException(new UncheckedIOException(full))))
                .isTrue();
        assertThat(StorageFullException.isBehind(new IOException("Broken pipe")))
                .isFalse();
    }
}
