package org.relaxmap.formats.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.relaxmap.mri.Geometry;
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

    /**
     * What a file's header says.
     *
     * @param isPlaced whether it has an affine; if not, the grid is centred on the origin
     */
    public record Outline(Geometry grid, boolean isPlaced, int volumes) {}

    /** Whether a file starts as NIfTI does, gzipped or not. */
    public static boolean recognises(Path file) {
        return NiftiReader.recognises(file);
    }

    public static Outline outline(Path file, String name) {
        return NiftiReader.outline(file, name);
    }

    /** The line of text in its header. */
    public static String description(Path file, String name) {
        return NiftiReader.description(file, name);
    }

    /** Hands over one volume at a time with its number, on the grid of the {@link #outline}. */
    public static void forEach(Path file, String name, ObjIntConsumer<Volume> sink) {
        NiftiReader.forEach(file, name, sink);
    }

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
        return NiftiReader.read(file, name, maxVoxels, maxVolumes, null);
    }

    /** The same for a file that goes with a scan. It may lack an affine if the scan's images do, and it has their voxels. */
    public static Image read(Path file, String name, int maxVoxels, int maxVolumes, Geometry scan) {
        return NiftiReader.read(file, name, maxVoxels, maxVolumes, scan);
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
