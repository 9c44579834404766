package org.relaxmap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A publication that fails at a rename leaves the folder as a kill at that moment would. */
class OutputFolderTest {
    private static final String RECORD = "run.json";
    private static final List<String> FILES = List.of("a", "b");

    @TempDir
    Path folder;

    private void publish(String content, List<String> names) throws IOException {
        OutputFolder.prepare(folder, RECORD, FILES::contains);
        try (var output = new OutputFolder(folder, RECORD)) {
            for (String name : FILES) {
                Files.writeString(output.staging().resolve(name), content);
            }
            Files.writeString(
                    output.staging().resolve(RECORD),
                    FILES.stream()
                            .map(name -> "{\"name\": \"" + name + "\", \"sha256\": \"" + DigestUtils.sha256Hex(content)
                                    + "\"}")
                            .collect(Collectors.joining(",", "{\"software\": \"Relaxmap\", \"results\": [", "]}")));
            output.publish(names, List.of());
        }
    }

    private void killAfter(int renames, String content) {
        List<String> names = new ArrayList<>(FILES.subList(0, renames));
        names.add("never staged");
        assertThatThrownBy(() -> publish(content, names)).isInstanceOf(NoSuchFileException.class);
        assertThat(OutputFolder.holdsRun(folder, RECORD)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aRerunReplacesWhatKilledRunsLeft(int renames) throws IOException {
        publish("first", List.of("a", "b", RECORD));
        killAfter(2, "second");
        killAfter(renames, "third");
        publish("fourth", List.of("a", "b", RECORD));

        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b", RECORD);
        assertThat(folder.resolve("a")).hasContent("fourth");
        assertThat(OutputFolder.intactRun(folder, RECORD)).isPresent();
    }

    @Test
    void aFileThatWasEditedAfterTheKillIsKept() throws IOException {
        killAfter(1, "first");
        Files.writeString(folder.resolve("a"), "mine");

        assertThatThrownBy(() -> publish("second", List.of("a", "b", RECORD))).hasMessageContaining("in the way");
        assertThat(folder.resolve("a")).hasContent("mine");
    }
}
