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
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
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

    static Nifti.Image read(Path file, String name, int maxVoxels, int maxVolumes) {
        try (InputStream raw = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
                var in = new DataInputStream(inflated(raw))) {
            Header header = Header.read(in, name);
            List<String> notes = new ArrayList<>();
            Geometry grid = header.geometry(notes::add);
            if (header.volumes() > maxVolumes) {
                throw new BadInputException(
                        name + " holds more than " + (maxVolumes == 1 ? "one volume" : maxVolumes + " volumes")
                                + ". Save what is meant as a file of its own.");
            }
            int[] strides = strides(grid, maxVoxels);
            Geometry kept = thinned(grid, strides);
            if (!kept.shape().equals(grid.shape())) {
                notes.add("was thinned from " + grid.shape() + " to " + kept.shape() + " voxels.");
            }
            in.skipNBytes(header.gapBytes());
            List<Volume> volumes = new ArrayList<>();
            while (volumes.size() < header.volumes()) {
                volumes.add(new Volume(kept, voxels(in, header, grid.shape(), strides, (int)
                        kept.shape().voxels())));
            }
            // Reading to the end makes gzip verify its checksum.
            if (in.readNBytes(MAX_TRAILING_BYTES + 1).length > MAX_TRAILING_BYTES) {
                throw new BadInputException(
                        name + " holds more data than its header declares, past the limit of 1 MiB. Export it again.");
            }
            return new Nifti.Image(volumes, notes);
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
