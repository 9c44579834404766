package org.relaxmap.mri;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FindingKindTest {
    @Test
    void theManualListsEveryKindWithItsMeaning() throws IOException {
        assertThat(Files.readAllLines(Path.of("docs/findings.md")))
                .filteredOn(line -> line.startsWith("| `"))
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(FindingKind.values())
                        .map(kind -> "| `" + kind.id() + "` | " + kind.meaning() + " |")
                        .toList());
    }
}
