package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.images.ImageFile;
import org.relaxmap.mri.BadInputException;

/**
 * One file of a job.
 *
 * @param name what the user calls it, for messages. It may name a patient, so the report leaves it out.
 * @param sha256 its checksum in hexadecimal where that is known, which spares reading it for one
 */
public record InputFile(Path path, String name, @Nullable String sha256) {
    private static final int MAX_IN_FOLDER = 50_000;

    public static InputFile of(Path path) {
        return new InputFile(path, path.toString(), null);
    }

    /** Each image, followed by those of its sidecars that no earlier one has. */
    public static List<InputFile> withSidecars(List<ImageFile> images) {
        return images.stream()
                .flatMap(image -> Stream.concat(Stream.of(image.given()), image.sidecars().stream()))
                .distinct()
                .map(file -> new InputFile(file.path(), file.name(), null))
                .toList();
    }

    static Optional<InputFile> sidecarOf(Path image) {
        Path sidecar = Path.of(image.toString().replaceFirst("\\.nii(\\.gz)?$", ".json"));
        return !sidecar.equals(image) && Files.isRegularFile(sidecar) ? Optional.of(of(sidecar)) : Optional.empty();
    }

    /** The file itself, with an image's JSON sidecar if that lies beside it; or all that a folder holds and does not hide. */
    public static List<InputFile> within(Path path) {
        if (!Files.isDirectory(path)) {
            return Stream.concat(Stream.of(of(path)), sidecarOf(path).stream()).toList();
        }
        try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            List<InputFile> files = tree.filter(file -> Files.isRegularFile(file)
                            && !file.getFileName().toString().startsWith("."))
                    .limit(MAX_IN_FOLDER + 1)
                    .sorted()
                    .map(InputFile::of)
                    .toList();
            if (files.isEmpty() || files.size() > MAX_IN_FOLDER) {
                throw new BadInputException("The folder " + path + " holds "
                        + (files.isEmpty() ? "no files" : "more than " + Notes.count(MAX_IN_FOLDER, "file"))
                        + ". Name the folder of this one scan.");
            }
            return files;
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    "The folder " + path + " cannot be read to its end. Check its permissions and links.", e);
        }
    }
}
