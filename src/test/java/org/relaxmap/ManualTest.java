package org.relaxmap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every link and pointer leads somewhere, and every page and setting can be found. */
public class ManualTest {
    private static final Path ROOT = Path.of(".");

    private static List<String> matches(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<Path> pagesIn(Path folder) {
        return Stream.of(folder.toFile().listFiles((_, name) -> name.endsWith(".md")))
                .map(File::toPath)
                .toList();
    }

    private static boolean leadsSomewhere(Path page, String link) throws IOException {
        String[] parts = link.split("#", -1);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1
                        || matches("(?m)^#+ (.+)", target).stream()
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .replace(' ', '-'))
                                .anyMatch(parts[1]::equals));
    }

    /** Of the manual in a clone or in the distribution. */
    public static List<String> brokenLinks(Path home) throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path folder : List.of(home, home.resolve("docs"))) {
            for (Path page : pagesIn(folder)) {
                for (String link : matches("]\\((?!https?:)([^)]+)\\)", page)) {
                    if (!leadsSomewhere(page, link)) {
                        broken.add(page.getFileName() + ": " + link);
                    }
                }
            }
        }
        return broken;
    }

    @Test
    void everyLinkLeadsToItsFileAndHeading(@TempDir Path other) throws IOException {
        assertThat(brokenLinks(ROOT)).isEmpty();

        Files.writeString(
                Files.createDirectory(other.resolve("docs")).resolve("a.md"), "# A `b`\n[1](#a-b) [2](#c) [3](d.md)");
        assertThat(brokenLinks(other)).containsExactly("a.md: #c", "a.md: d.md");
    }

    @Test
    void messagesAndCommentsNameOnlyPagesThatExist() throws IOException {
        List<String> pointers = new ArrayList<>();
        for (String top : List.of("src/main", "bench", "bin", "helm", "openapi.yaml", "docker-compose.yml")) {
            try (Stream<Path> files = Files.walk(Path.of(top))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    if (file.getFileName().toString().matches("[^.]+(\\.(java|js|html|ya?ml))?")) {
                        pointers.addAll(matches("\\b(docs/[\\w-]+\\.md(#[\\w-]+)?)", file));
                    }
                }
            }
        }
        assertThat(pointers)
                .isNotEmpty()
                .allSatisfy(link -> assertThat(leadsSomewhere(ROOT.resolve("README.md"), link))
                        .as(link)
                        .isTrue());
    }

    @Test
    void theReadmeListsEveryPage() {
        assertThat(Path.of("README.md"))
                .content()
                .contains(pagesIn(Path.of("docs")).stream()
                        .map(page -> "(docs/" + page.getFileName() + ")")
                        .toList());
    }

    @Test
    void theSettingsPageListsEverySetting() throws IOException {
        assertThat(Path.of("docs/settings.md"))
                .content()
                .contains(matches("\\$\\{RELAXMAP_(\\w+):", Path.of("src/main/resources/application.yaml")).stream()
                        .map(name -> "`" + name + "`")
                        .toList());
    }
}
