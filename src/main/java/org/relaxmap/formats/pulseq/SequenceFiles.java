package org.relaxmap.formats.pulseq;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.mri.BadInputException;

/** Saves our sequence, with its picture and their record beside it. */
public final class SequenceFiles {
    private SequenceFiles() {}

    public static List<Path> write(Path file, GradientEcho sequence) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder. Name the file, such as " + file.resolve("vfa.seq") + ".");
        }
        String text = sequence.text();
        SequenceLimit.BYTES.check(text.length());
        String name = String.valueOf(file.getFileName());
        Path parent = Objects.requireNonNullElse(file.getParent(), Path.of(""));
        try (var folder = new OutputFolder(parent, name + ".json")) {
            Path picture = folder.staging().resolve(name.replaceFirst("(?i)\\.seq$", "") + ".png");
            return folder.recordAndPublish(List.of(
                    Files.writeString(folder.staging().resolve(name), text), Files.write(picture, sequence.picture())));
        }
    }
}
