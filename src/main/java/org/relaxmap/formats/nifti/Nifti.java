package org.relaxmap.formats.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntConsumer;
import org.relaxmap.mri.Volume;

/** Reads and writes NIfTI volumes. Whatever is wrong with a file is a {@link org.relaxmap.mri.BadInputException}. */
public final class Nifti {
    private Nifti() {}

    /**
     * A file as it was read.
     *
     * @param notes the choices made in placing it, as sentences that follow the file's name
     */
    public record Image(List<Volume> volumes, List<String> notes) {}

    /** Reads a file of one volume, gzipped or not, with its scaling applied. Complex values give their magnitude. */
    public static Volume read(Path file) {
        return read(file, String.valueOf(file.getFileName()), Integer.MAX_VALUE, 1)
                .volumes()
                .getFirst();
    }

    /**
     * Reads smooth volumes in bounded memory: of a grid of more than {@code maxVoxels}, every nth voxel is kept.
     *
     * @param name what messages call the file
     */
    public static Image read(Path file, String name, int maxVoxels, int maxVolumes) {
        return NiftiReader.read(file, name, maxVoxels, maxVolumes);
    }

    /** Writes gzipped float32, in scanner coordinates. */
    public static void write(Path file, Volume volume, String description) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            write(out, List.of(volume), description, _ -> {});
        }
    }

    /**
     * Writes volumes of one grid along the fourth axis, and closes {@code out}.
     *
     * @param progress told each time how many more voxels have been written; it may throw to stop
     */
    public static void write(OutputStream out, List<Volume> volumes, String description, IntConsumer progress)
            throws IOException {
        NiftiWriter.write(out, volumes, description, progress);
    }
}
