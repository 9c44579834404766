package org.relaxmap.formats.nifti;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Streams a file's voxels a row at a time, and trusts no size until the data has arrived. */
final class NiftiReader {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int FIRST_CAPACITY = 1 << 20;
    private static final int MAX_TRAILING_BYTES = 1 << 20;

    private NiftiReader() {}

    private interface Reading<T> {
        T from(Header header, DataInputStream in) throws IOException;
    }

    static boolean recognises(Path file) {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
                var in = new DataInputStream(inflated(raw))) {
            return Header.starts(in.readInt());
        } catch (EOFException | ZipException _) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Nifti.Outline outline(Path file, String name) {
        return open(file, name, (header, _) -> {
            var _ = header.dataType();
            return new Nifti.Outline(
                    anyGeometry(header), header.isPlaced(), Math.clamp(header.volumes(), 1, Integer.MAX_VALUE));
        });
    }

    static String description(Path file, String name) {
        return open(file, name, (header, _) -> header.description());
    }

    private static Geometry anyGeometry(Header header) {
        return header.isPlaced() ? header.geometry(_ -> {}) : header.assumedGeometry();
    }

    static void forEach(Path file, String name, ObjIntConsumer<Volume> sink) {
        var _ = open(file, name, (header, in) -> {
            volumes(in, header, name, anyGeometry(header), new int[] {1, 1, 1}, sink);
            return header;
        });
    }

    static Nifti.Image read(Path file, String name, int maxVoxels, int maxVolumes, @Nullable Geometry scan) {
        return open(file, name, (header, in) -> {
            List<String> notes = new ArrayList<>();
            Geometry grid;
            if (scan != null && !header.isPlaced() && header.assumedGeometry().coincidesWith(scan)) {
                grid = scan;
                notes.add("has no affine, and was taken to have the voxels of the scan.");
            } else {
                grid = header.geometry(notes::add);
            }
            if (header.volumes() > maxVolumes) {
                throw new BadInputException(
                        name + " holds more than " + (maxVolumes == 1 ? "one volume" : maxVolumes + " volumes")
                                + ". Save what is meant as a file of its own.");
            }
            int[] strides = strides(grid, maxVoxels);
            Shape kept = thinned(grid, strides).shape();
            if (!kept.equals(grid.shape())) {
                notes.add("was thinned from " + grid.shape() + " to " + kept + " voxels.");
            }
            List<Volume> volumes = new ArrayList<>();
            volumes(in, header, name, grid, strides, (volume, _) -> volumes.add(volume));
            return new Nifti.Image(volumes, notes);
        });
    }

    private static void volumes(
            DataInputStream in, Header header, String name, Geometry grid, int[] strides, ObjIntConsumer<Volume> sink)
            throws IOException {
        Geometry kept = thinned(grid, strides);
        in.skipNBytes(header.gapBytes());
        for (int number = 0; number < header.volumes(); number++) {
            sink.accept(
                    new Volume(
                            kept,
                            voxels(
                                    in,
                                    header,
                                    grid.shape(),
                                    strides,
                                    kept.shape().size())),
                    number);
        }
        // Reading to the end makes gzip verify its checksum.
        if (in.readNBytes(MAX_TRAILING_BYTES + 1).length > MAX_TRAILING_BYTES) {
            throw new BadInputException(
                    name + " holds more data than its header declares, past the limit of 1 MiB. Export it again.");
        }
    }

    private static <T> T open(Path file, String name, Reading<T> reading) {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
                var in = new DataInputStream(inflated(raw))) {
            return reading.from(Header.read(in, name), in);
        } catch (EOFException e) {
            throw new BadInputException(name + " is truncated: it ends before its last voxel. Copy it again.", e);
        } catch (ZipException e) {
            throw new BadInputException(name + " is damaged: its gzip data is corrupt. Copy it again.", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static InputStream inflated(InputStream raw) throws IOException {
        raw.mark(2);
        boolean gzip = (raw.read() | raw.read() << 8) == GZIPInputStream.GZIP_MAGIC;
        raw.reset();
        return gzip ? new BufferedInputStream(new GZIPInputStream(raw, BUFFER_BYTES), BUFFER_BYTES) : raw;
    }

    /** Thins the finest axis, again and again, until the grid is small enough. */
    private static int[] strides(Geometry grid, int maxVoxels) {
        int[] strides = {1, 1, 1};
        for (Geometry kept = grid; kept.shape().voxels() > maxVoxels; kept = thinned(grid, strides)) {
            Vec3 size = kept.voxelSizeMm();
            double x = kept.shape().nx() > 1 ? size.x() : Double.POSITIVE_INFINITY;
            double y = kept.shape().ny() > 1 ? size.y() : Double.POSITIVE_INFINITY;
            double z = kept.shape().nz() > 1 ? size.z() : Double.POSITIVE_INFINITY;
            strides[x <= y && x <= z ? 0 : y <= z ? 1 : 2]++;
        }
        return strides;
    }

    private static Geometry thinned(Geometry grid, int[] strides) {
        Shape all = grid.shape();
        return new Geometry(
                new Shape(
                        Math.ceilDiv(all.nx(), strides[0]),
                        Math.ceilDiv(all.ny(), strides[1]),
                        Math.ceilDiv(all.nz(), strides[2])),
                grid.originMm(),
                grid.stepXMm().times(strides[0]),
                grid.stepYMm().times(strides[1]),
                grid.stepZMm().times(strides[2]));
    }

    private static float[] voxels(DataInputStream in, Header header, Shape shape, int[] strides, int total)
            throws IOException {
        DataType type = header.dataType();
        double[] scaling = header.scaling();
        byte[] bytes = new byte[shape.nx() * type.bytes()];
        ByteBuffer row = ByteBuffer.wrap(bytes).order(header.order());
        float[] values = new float[Math.min(total, FIRST_CAPACITY)];
        int count = 0;
        for (int line = 0; line < shape.ny() * shape.nz(); line++) {
            in.readFully(bytes);
            if (line % shape.ny() % strides[1] != 0 || line / shape.ny() % strides[2] != 0) {
                continue;
            }
            if (values.length < Math.min(total, count + shape.nx())) {
                values = Arrays.copyOf(values, Math.min(total, 4 * values.length));
            }
            for (int x = 0; x < shape.nx(); x += strides[0]) {
                values[count++] = (float) (type.read(row, x * type.bytes()) * scaling[0] + scaling[1]);
            }
        }
        return values;
    }
}
