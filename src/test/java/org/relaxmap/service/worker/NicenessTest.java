package org.relaxmap.service.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class NicenessTest {
    private static int nice() throws IOException {
        String afterName = Files.readString(Path.of("/proc/thread-self/stat")).replaceFirst(".*\\) ", "");
        return Integer.parseInt(afterName.split(" ", -1)[16]);
    }

    private static int inNewThread(Callable<Integer> work) throws Exception {
        var task = new FutureTask<>(work);
        new Thread(task).start();
        return task.get();
    }

    @Test
    void lowersAThreadAndItsHelpersButNoOther() throws Exception {
        int before = nice();
        int ofAHelper = inNewThread(() -> {
            Niceness.lowerThisThread();
            return inNewThread(NicenessTest::nice);
        });
        assertThat(ofAHelper).isEqualTo(Math.max(before, 10));
        assertThat(nice()).isEqualTo(before);
    }
}
