package org.relaxmap.service.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import org.apache.commons.io.input.BOMInputStream;

/**
 * The file in which a store says whose it is.
 *
 * @param installation the id that its database holds too
 * @param database where that was when the mark was made, for messages; empty if an operator made the mark
 */
record StoreMark(String installation, String database) {
    static final String KEY = "relaxmap-store";

    private static final int LONGEST_BYTES = 4096;

    static Optional<StoreMark> of(Storage store) throws IOException {
        try (InputStream content = BOMInputStream.builder()
                .setInputStream(store.read(KEY, 0, LONGEST_BYTES))
                .get()) {
            String[] lines = new String(content.readAllBytes(), UTF_8).strip().split("\\s*\\R", 2);
            return Optional.of(new StoreMark(lines[0], lines.length > 1 ? lines[1] : ""));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    void writeTo(Storage store) throws IOException {
        store.write(KEY, new ByteArrayInputStream((installation + "\n" + database + "\n").getBytes(UTF_8)));
    }
}
