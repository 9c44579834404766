package org.relaxmap.formats.ismrmrd.hdf5;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.relaxmap.formats.raw.RawFile;

/** One collection of variable-length values. They are never compressed, so each is a plain run of the file's bytes. */
public final class HeapCollection {
    private static final int HEADER_BYTES = 16;

    private final BoundedStorage storage;
    private final long end;
    private long[] addresses = new long[4];
    private long[] sizes = new long[4];

    /** What a dataset holds in place of a variable-length value. */
    public record Pointer(long elements, long collection, int index) {
        public static final int BYTES = 16;

        public static Pointer at(ByteBuffer element, int offset) {
            return new Pointer(
                    Integer.toUnsignedLong(element.getInt(offset)),
                    element.getLong(offset + 4),
                    element.getInt(offset + 12));
        }
    }

    HeapCollection(BoundedStorage storage, long address) {
        this.storage = storage;
        long size = storage.read(address, HEADER_BYTES, "GCOL").getLong(8);
        storage.offsetOf(address, size);
        end = address + size;
        for (long at = address + HEADER_BYTES; at + HEADER_BYTES <= end; ) {
            ByteBuffer object = storage.read(at, HEADER_BYTES);
            int index = object.getChar(0);
            if (index == 0) {
                break; // The rest is free space.
            }
            at += HEADER_BYTES;
            long bytes = object.getLong(8);
            if (index >= addresses.length) {
                addresses = Arrays.copyOf(addresses, 2 * index);
                sizes = Arrays.copyOf(sizes, 2 * index);
            }
            if (bytes < 0 || bytes > end - at || addresses[index] != 0) {
                throw RawFile.damaged("the values in an HDF5 heap overlap");
            }
            addresses[index] = at;
            sizes[index] = bytes;
            at += (bytes + 7) & ~7;
        }
    }

    /** The address after its last byte. */
    public long end() {
        return end;
    }

    /** The place in the file of a value. Each is given out once, since no two elements may share one. */
    public long take(int index, long bytes) {
        if (index <= 0 || index >= addresses.length || addresses[index] == 0 || sizes[index] != bytes) {
            throw RawFile.damaged("a record's data is missing from the HDF5 heap, or of another size");
        }
        long offset = storage.offsetOf(addresses[index], bytes);
        addresses[index] = 0;
        return offset;
    }
}
