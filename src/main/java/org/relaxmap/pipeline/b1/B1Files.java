package org.relaxmap.pipeline.b1;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that calibrate a scan's flip angles. Any may be absent. */
public record B1Files(
        List<NamedFile> b1,
        List<NamedFile> doubleAngle,
        @Nullable NamedFile pulse) {
    /** @param name what messages call it */
    public record NamedFile(Path path, String name) {}
}
