package org.relaxmap.formats.nifti;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Writes NIfTI-1. The same volumes give the same bytes. */
final class NiftiWriter {
    private static final int CHUNK_FLOATS = 1 << 16;
    private static final int DATA_OFFSET = 352;
    private static final int DESCRIPTION_LENGTH = 79;
    private static final short SCANNER_SPACE = 1;
    private static final byte MILLIMETRES = 2;

    private NiftiWriter() {}

    static void write(OutputStream out, List<Volume> volumes, String description, IntConsumer progress)
            throws IOException {
        try (var gzip = new FastGzip(out)) {
            gzip.write(header(volumes.getFirst().geometry(), volumes.size(), description));
            ByteBuffer chunk = ByteBuffer.allocate(CHUNK_FLOATS * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (Volume volume : volumes) {
                float[] values = volume.values();
                for (int start = 0; start < values.length; start += CHUNK_FLOATS) {
                    int count = Math.min(CHUNK_FLOATS, values.length - start);
                    chunk.asFloatBuffer().put(values, start, count);
                    gzip.write(chunk.array(), 0, count * Float.BYTES);
                    progress.accept(count);
                }
            }
        }
    }

    private static byte[] header(Geometry geometry, int volumes, String description) {
        Layout at = Layout.VERSION_1;
        Shape shape = geometry.shape();
        Vec3 sizeMm = geometry.voxelSizeMm();
        byte[] bytes = new byte[DATA_OFFSET];
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(at.size()).position(at.dim());
        for (int size : new int[] {volumes > 1 ? 4 : 3, shape.nx(), shape.ny(), shape.nz(), volumes, 1, 1, 1}) {
            header.putShort((short) size);
        }
        header.position(at.datatype()).putShort(DataType.FLOAT32.code()).putShort((short) Float.SIZE);
        put(
                header,
                at.pixdim(),
                Math.signum(geometry.signedVoxelVolumeMm3()),
                sizeMm.x(),
                sizeMm.y(),
                sizeMm.z(),
                1,
                1,
                1,
                1);
        put(header, at.voxOffset(), DATA_OFFSET);
        put(header, at.scaling(), 1, 0);
        header.put(at.units(), MILLIMETRES);
        byte[] text = description.getBytes(US_ASCII);
        header.put(at.description(), text, 0, Math.min(text.length, DESCRIPTION_LENGTH));
        Affines.qformOf(geometry).ifPresent(qform -> {
            header.putShort(at.formCodes(), SCANNER_SPACE);
            put(header, at.qform(), qform);
        });
        header.putShort(at.formCodes() + Short.BYTES, SCANNER_SPACE);
        put(header, at.sform(), Affines.sformOf(geometry));
        header.put(at.magic(), "n+1".getBytes(US_ASCII));
        return bytes;
    }

    private static void put(ByteBuffer header, int offset, double... values) {
        for (int i = 0; i < values.length; i++) {
            header.putFloat(offset + i * Float.BYTES, (float) values[i]);
        }
    }

    /** Noisy floats gain almost nothing from a slower level. */
    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, CHUNK_FLOATS);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
