package org.relaxmap.formats.ismrmrd.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Appends to an HDF5 file: variable-length values, gathered in global heap collections, and plain blocks. */
final class HeapWriter {
    static final int REFERENCE_BYTES = 16;

    /** Of a collection, of each object in it, and of the mark on its free space. */
    private static final int HEADER_BYTES = 16;

    private static final int MIN_COLLECTION = 4096;
    private static final int USUAL_COLLECTION = 65536;

    private final OutputStream out;
    private final List<byte[]> pending = new ArrayList<>();
    private int pendingBytes;
    private long position;

    HeapWriter(OutputStream out) {
        this.out = out;
    }

    /** Returns the reference that stands for the values in a dataset. */
    byte[] add(float[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        return add(bytes.array(), values.length);
    }

    byte[] add(byte[] object, int elements) throws IOException {
        if (elements == 0) {
            return new byte[REFERENCE_BYTES];
        }
        int bytes = HEADER_BYTES + object.length + padding(object);
        if (2 * HEADER_BYTES + pendingBytes + bytes > USUAL_COLLECTION) {
            endCollection();
        }
        pending.add(object);
        pendingBytes += bytes;
        return new ByteBuilder().u32(elements).u64(position).u32(pending.size()).toArray();
    }

    /** Writes a block outside any collection, and returns its address. */
    long append(byte[] block) throws IOException {
        long address = end();
        out.write(block);
        position += block.length;
        return address;
    }

    /** The address of the next block. */
    long end() throws IOException {
        endCollection();
        return position;
    }

    private void endCollection() throws IOException {
        if (pending.isEmpty()) {
            return;
        }
        int size = Math.max(MIN_COLLECTION, 2 * HEADER_BYTES + pendingBytes);
        out.write(new ByteBuilder().text("GCOL").u32(1).u64(size).toArray());
        int index = 1;
        for (byte[] object : pending) {
            out.write(new ByteBuilder().u64(index++).u64(object.length).toArray());
            out.write(object);
            out.write(new byte[padding(object)]);
        }
        int free = size - HEADER_BYTES - pendingBytes;
        out.write(new ByteBuilder()
                .u64(0)
                .u64(free)
                .add(new byte[free - HEADER_BYTES])
                .toArray());
        position += size;
        pending.clear();
        pendingBytes = 0;
    }

    private static int padding(byte[] object) {
        return -object.length & 7;
    }
}
