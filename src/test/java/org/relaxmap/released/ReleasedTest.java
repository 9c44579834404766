package org.relaxmap.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.relaxmap.pipeline.Options;

/** Programs that were written against a release keep working. */
class ReleasedTest {
    private static void assertNoneGone(String list, Set<String> today) throws IOException {
        assertThat(Released.list(list).stream().filter(line -> !today.contains(line)))
                .as("released in %s, and gone", list)
                .isEmpty();
    }

    @Test
    void noRouteParameterOrMemberIsGone() throws IOException {
        assertNoneGone("http.txt", Released.http());
    }

    @Test
    void noCommandOrFlagIsGone() throws IOException {
        assertNoneGone("flags.txt", Released.flags());
    }

    @Test
    void everyOptionAndChoiceIsStillKnown() throws IOException {
        for (String line : Released.list("options.txt")) {
            String[] parts = line.split("=", 2);
            String json = parts.length == 1 ? "null" : '"' + parts[1] + '"';
            for (String name : List.of(parts[0].split("\\.", -1)).reversed()) {
                json = "{\"" + name + "\": " + json + "}";
            }
            // The members that an object requires come first, or their absence would hide a lost choice.
            String whole = json.replace("\"pulse\": {\"w", "\"pulse\": {\"slabThicknessMm\": 9, \"w");
            assertThat(String.valueOf(catchThrowable(() -> Options.parse(whole))))
                    .as(line)
                    .doesNotContain("Unknown option", "must be one of");
        }
    }
}
