package org.relaxmap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.Options;
import picocli.CommandLine.Option;

/** The {@code --options} argument, as a mixin for every command that reads a scan. */
final class OptionsArgument {
    @Option(
            names = "--options",
            paramLabel = "JSON",
            description =
                    "A job's options as a JSON object, or the name of a file that holds one. See docs/options.md.")
    private @Nullable String argument;

    Options read() throws IOException {
        if (argument == null || argument.isBlank()) {
            return Options.NONE;
        }
        if (argument.matches("(?s)[\\s\\uFEFF]*[{\\[].*")) {
            return Options.parse(argument.getBytes(UTF_8));
        }
        Path file = Path.of(argument.replaceFirst("^@", ""));
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw new BadInputException(
                    "--options takes a JSON object, as in '{\"method\": \"joint\"}', or a file that holds one. There is no file "
                            + file + ".");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] json = in.readNBytes(Options.MAX_BYTES + 1);
            if (json.length == 0) {
                throw new BadInputException(
                        "The options file " + file + " is empty. For the defaults, leave out --options.");
            }
            return Options.parse(json);
        }
    }
}
