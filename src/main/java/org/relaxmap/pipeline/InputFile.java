package org.relaxmap.pipeline;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One file of a job.
 *
 * @param name what the user calls it, for messages. It may name a patient, so the report leaves it out.
 * @param sha256 its checksum in hexadecimal where that is known, which spares reading it for one
 */
public record InputFile(Path path, String name, @Nullable String sha256) {
    public static InputFile of(Path path) {
        return new InputFile(path, path.toString(), null);
    }
}
