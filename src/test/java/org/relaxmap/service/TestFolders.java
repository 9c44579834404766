package org.relaxmap.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.springframework.boot.SpringApplication;
import org.springframework.util.FileSystemUtils;

/** Folders and servers that last for the whole test run, and go at its end in the reverse of their order. */
final class TestFolders {
    private static final Deque<AutoCloseable> OPEN = new ConcurrentLinkedDeque<>();

    static {
        SpringApplication.getShutdownHandlers().add(() -> {
            for (AutoCloseable resource : OPEN) {
                try {
                    resource.close();
                } catch (Exception e) {
                    System.err.println("Could not clean up after the tests: " + e);
                }
            }
        });
    }

    private TestFolders() {}

    static Path create() {
        try {
            Path folder = Files.createTempDirectory("relaxmap-test-");
            closeAtExit(() -> FileSystemUtils.deleteRecursively(folder));
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void closeAtExit(AutoCloseable resource) {
        OPEN.push(resource);
    }
}
