package org.relaxmap.formats.dicom;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;

/** Writes an MR series as a scanner would, from a function of the place. */
public final class ScannerSeries {
    private final Geometry grid;
    private final int number;
    private final DataSet common;
    private final DataSet timing = new DataSet();
    private int instances;

    public ScannerSeries(Geometry grid, int number, String imageType, double flipDeg, double repetitionMs) {
        this.grid = grid;
        this.number = number;
        timing.decimal(Tag.FLIP_ANGLE, flipDeg).decimal(Tag.REPETITION_TIME, repetitionMs);
        common = new DataSet()
                .text(Tag.IMAGE_TYPE, "ORIGINAL", "PRIMARY", imageType)
                .text(Tag.MODALITY, "MR")
                .text(Tag.MANUFACTURER, "SIEMENS")
                .text(Tag.PATIENT_NAME, "Müller^Anna")
                .text(Tag.PATIENT_ID, "P1")
                .text(Tag.FRAME_OF_REFERENCE_UID, "2.25.7")
                .text(Tag.SERIES_INSTANCE_UID, "2.25." + number)
                .integer(Tag.SERIES_NUMBER, number)
                .integer(Tag.SAMPLES_PER_PIXEL, 1)
                .integer(Tag.ROWS, grid.shape().ny())
                .integer(Tag.COLUMNS, grid.shape().nx())
                .integer(Tag.BITS_ALLOCATED, 16)
                .integer(Tag.BITS_STORED, 12)
                .integer(Tag.PIXEL_REPRESENTATION, 0);
    }

    public ScannerSeries comment(String text) {
        common.text(Tag.IMAGE_COMMENTS, text);
        return this;
    }

    /** In an attribute of free text, since only the text's own marks are looked for. */
    public ScannerSeries protocol(String... lines) {
        common.text(
                Tag.DERIVATION_DESCRIPTION,
                "### ASCCONV BEGIN ###\n" + String.join("\n", lines) + "\n### ASCCONV END ###");
        return this;
    }

    /** A file for each slice. A second call adds another echo to the series. */
    public List<Path> classic(Path folder, ToDoubleFunction<Vec3> value) throws IOException {
        List<Path> files = new ArrayList<>();
        for (int z = 0; z < grid.shape().nz(); z++) {
            DataSet image = new DataSet()
                    .with(timing)
                    .with(measures())
                    .with(orientation())
                    .with(position(z));
            files.add(write(folder, "1.2.840.10008.5.1.4.1.1.4", image, pixels(value, z, z + 1)));
        }
        return files;
    }

    public Path enhanced(Path folder, ToDoubleFunction<Vec3> value) throws IOException {
        int slices = grid.shape().nz();
        DataSet image = new DataSet()
                .integer(Tag.NUMBER_OF_FRAMES, slices)
                .sequence(
                        Tag.SHARED_FUNCTIONAL_GROUPS_SEQUENCE,
                        new DataSet().sequence(Tag.MR_TIMING_AND_RELATED_PARAMETERS_SEQUENCE, timing))
                .sequence(
                        Tag.PER_FRAME_FUNCTIONAL_GROUPS_SEQUENCE,
                        IntStream.range(0, slices)
                                .mapToObj(z -> new DataSet()
                                        .sequence(Tag.PIXEL_MEASURES_SEQUENCE, measures())
                                        .sequence(Tag.PLANE_ORIENTATION_SEQUENCE, orientation())
                                        .sequence(Tag.PLANE_POSITION_SEQUENCE, position(z)))
                                .toList());
        return write(folder, "1.2.840.10008.5.1.4.1.1.4.1", image, pixels(value, 0, slices));
    }

    private DataSet measures() {
        return new DataSet()
                .decimal(
                        Tag.PIXEL_SPACING,
                        grid.stepYMm().length(),
                        grid.stepXMm().length())
                .decimal(Tag.SPACING_BETWEEN_SLICES, grid.stepZMm().length())
                .decimal(Tag.SLICE_THICKNESS, grid.stepZMm().length() / 2);
    }

    private DataSet orientation() {
        Vec3 x = grid.stepXMm().unit();
        Vec3 y = grid.stepYMm().unit();
        return new DataSet().decimal(Tag.IMAGE_ORIENTATION_PATIENT, x.x(), x.y(), x.z(), y.x(), y.y(), y.z());
    }

    private DataSet position(int z) {
        Vec3 mm = grid.positionMm(0, 0, z);
        return new DataSet().decimal(Tag.IMAGE_POSITION_PATIENT, mm.x(), mm.y(), mm.z());
    }

    private byte[] pixels(ToDoubleFunction<Vec3> value, int from, int to) {
        int nx = grid.shape().nx();
        int ny = grid.shape().ny();
        ByteBuffer pixels = ByteBuffer.allocate(2 * nx * ny * (to - from)).order(ByteOrder.LITTLE_ENDIAN);
        for (int row = from * ny; row < to * ny; row++) {
            for (int x = 0; x < nx; x++) {
                pixels.putShort(
                        (short) Math.round(value.applyAsDouble(grid.positionMm(x, row % ny, Math.floorDiv(row, ny)))));
            }
        }
        return pixels.array();
    }

    private Path write(Path folder, String sopClass, DataSet image, byte[] pixels) throws IOException {
        String uid = "2.25." + number + "." + ++instances;
        image.with(common).integer(Tag.INSTANCE_NUMBER, instances).bytes(Tag.PIXEL_DATA, pixels);
        Path file = Files.createDirectories(folder).resolve(uid + ".IMA");
        try (var out = Files.newOutputStream(file)) {
            new Instance(sopClass, uid, image).writeFile(out);
        }
        return file;
    }
}
