package org.relaxmap.service.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.unit.DataSize;

class ScratchTest {
    @TempDir
    Path folder;

    private Scratch of1000Bytes(Duration patience) throws IOException {
        return new Scratch(folder.toString(), new DiskLimits(DataSize.ofBytes(0), DataSize.ofBytes(1000)), patience);
    }

    @Test
    void claimsTogetherStayWithinTheLimit() throws IOException {
        try (Scratch scratch = of1000Bytes(Duration.ZERO);
                Scratch.Folder second = scratch.newFolder()) {
            try (Scratch.Folder first = scratch.newFolder()) {
                first.claim(300, 0);
                first.claim(500, 100);
                second.claim(400, 0);

                assertThatThrownBy(() -> second.claim(401, 0)).isInstanceOf(StorageFullException.class);
            }
            second.claim(1000, 5000);
            assertThatThrownBy(() -> second.claim(1001, 0)).hasMessageContaining("needs 1001 bytes");
        }
    }

    @Test
    void workWaitsForTheRoomThatOtherWorkGivesBack() throws Exception {
        try (Scratch scratch = of1000Bytes(Duration.ofMinutes(5));
                Scratch.Folder second = scratch.newFolder()) {
            var claim = new FutureTask<>(() -> {
                second.claim(600, 0);
                return "claimed";
            });
            try (Scratch.Folder first = scratch.newFolder()) {
                first.claim(600, 0);
                Thread waiter = Thread.ofPlatform().start(claim);
                await().until(() -> waiter.getState() == Thread.State.TIMED_WAITING);
            }
            assertThat(claim.get()).isEqualTo("claimed");
        }
    }

    @Test
    void aStartErasesWhatADeadProcessLeftAndNothingThatOnlyLooksLikeIt() throws IOException {
        Path dead = Files.createDirectories(folder.resolve("relaxmap-process-1/work-1"))
                .getParent();
        Files.createFile(dead.resolve(FolderLock.FILE));
        Path mine = Files.createDirectories(folder.resolve("relaxmap-process-notes/work-in-progress"));

        of1000Bytes(Duration.ZERO).close();

        assertThat(dead).doesNotExist();
        assertThat(mine).exists();
    }

    @Test
    void withNoLimitTheDiskStillKeepsItsReserve() throws IOException {
        try (var scratch = new Scratch(folder.toString(), new DiskLimits(null, DataSize.ofBytes(0)));
                Scratch.Folder work = scratch.newFolder()) {
            assertThatThrownBy(() -> work.claim(folder.toFile().getTotalSpace(), 0))
                    .isInstanceOf(StorageFullException.class)
                    .hasMessageContaining("reserve");
        }
    }
}
