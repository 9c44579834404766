package org.relaxmap.formats.ismrmrd.hdf5;

import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/**
 * One walk over the chunks of a one-dimensional dataset, in any of the indexes of the HDF5 file format. Every step
 * yields the next chunk or fails, so no index can make it loop.
 */
final class ChunkIndex {
    private static final int CHECKSUM_BYTES = 4;
    /** Signature, version, client and the address of the header, which open each block of an array. */
    private static final int BLOCK_PREFIX_BYTES = 14;

    private final BoundedStorage storage;
    private final DataLayoutMessage layout;
    private final long length;
    private final long chunkLength;
    private final long chunkBytes;
    private long done;

    /**
     * @param skippedFilters bit i is set if filter i was not applied
     * @param elements how many of its elements lie inside the dataset
     */
    record Chunk(long address, long storedBytes, int skippedFilters, long elements) {}

    ChunkIndex(BoundedStorage storage, DataLayoutMessage layout, long length, int elementBytes) {
        this.storage = storage;
        this.layout = layout;
        this.length = length;
        int[] dimensions = layout instanceof ChunkedDataLayoutMessage early
                ? early.getChunkDimensions()
                : ((ChunkedDataLayoutMessageV4) layout).getChunkDimensions();
        if (dimensions.length == 0 || dimensions[0] <= 0) {
            throw RawFile.damaged("its chunks have no size");
        }
        chunkLength = dimensions[0];
        chunkBytes = chunkLength * elementBytes;
    }

    long chunkBytes() {
        return chunkBytes;
    }

    void forEach(Consumer<Chunk> action) {
        if (layout instanceof ChunkedDataLayoutMessageV4 latest) {
            long address = written(latest.getAddress());
            switch (latest.getIndexingType()) {
                case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX -> single(latest, action);
                case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX -> {
                    while (done < length) {
                        emit(address + done / chunkLength * chunkBytes, chunkBytes, 0, action);
                    }
                }
                case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX -> fixedArray(address, action);
                case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> extensibleArray(address, action);
                default -> throw RawFile.damaged("its chunk index is of an unknown kind");
            }
        } else {
            tree(written(((ChunkedDataLayoutMessage) layout).getBTreeAddress()), Byte.MAX_VALUE, action);
        }
        if (done < length) {
            throw unwritten();
        }
    }

    private void single(ChunkedDataLayoutMessageV4 latest, Consumer<Chunk> action) {
        if (latest.isFilteredSingleChunk()) {
            int skipped = latest.getFilterMaskFilteredSingleChunk().stream()
                    .map(bit -> 1 << bit)
                    .sum();
            emit(latest.getAddress(), latest.getSizeOfFilteredSingleChunk(), skipped, action);
        } else {
            emit(latest.getAddress(), chunkBytes, 0, action);
        }
    }

    /** A version 1 B-tree, whose entries are a size, a filter mask, two coordinates and an address. */
    private void tree(long address, int parentLevel, Consumer<Chunk> action) {
        ByteBuffer node = storage.read(address, 24, "TREE");
        int level = node.get(5);
        int count = node.getChar(6);
        if (level < 0 || level >= parentLevel || count == 0) {
            throw RawFile.damaged("its chunk index is not a tree");
        }
        for (int i = 0; i < count && done < length; i++) {
            ByteBuffer entry = storage.read(address + 24 + 32L * i, 32);
            if (level > 0) {
                tree(entry.getLong(24), level, action);
            } else if (entry.getLong(8) == done) {
                emit(entry.getLong(24), entry.getInt(0), entry.getInt(4), action);
            } else {
                throw unwritten();
            }
        }
    }

    private void fixedArray(long address, Consumer<Chunk> action) {
        ByteBuffer header = storage.read(address, 24, "FAHD");
        int entryBytes = within(header.get(6), 8, 20);
        long pageLength = 1L << within(header.get(7), 1, 32);
        long count = header.getLong(8);
        long start = blockContent(header.getLong(16), "FADB");
        if (count > pageLength) {
            start += Math.ceilDiv(Math.ceilDiv(count, pageLength), 8) + CHECKSUM_BYTES;
        }
        entries(start, count, entryBytes, pageLength, action);
    }

    /** Its data blocks come in rows that double, by turns, in their number of blocks and in the blocks' length. */
    private void extensibleArray(long address, Consumer<Chunk> action) {
        ByteBuffer header = storage.read(address, 68, "EAHD");
        int entryBytes = within(header.get(6), 8, 20);
        int offsetBytes = Math.ceilDiv(within(header.get(7), 1, 64), 8);
        int inline = within(header.get(8), 0, 127);
        int shortestBlock = within(header.get(9), 1, 127);
        int directRows = 2 * Integer.numberOfTrailingZeros(within(header.get(10), 1, 127));
        long pageLength = 1L << within(header.get(11), 1, 32);

        long index = blockContent(header.getLong(60), "EAIB");
        entries(index, inline, entryBytes, Long.MAX_VALUE, action);
        index += (long) inline * entryBytes;
        for (int row = 0; done < length; row++) {
            long blocks = 1L << (row / 2);
            long blockLength = (long) shortestBlock << ((row + 1) / 2);
            boolean paged = blockLength > pageLength;
            long addresses = index;
            if (row < directRows) {
                index += blocks * Long.BYTES;
            } else {
                addresses = blockContent(storage.read(index, Long.BYTES).getLong(), "EASB") + offsetBytes;
                addresses += paged ? blocks * Math.ceilDiv(blockLength / pageLength, 8) : 0;
                index += Long.BYTES;
            }
            for (long b = 0; b < blocks && done < length; b++) {
                long block =
                        storage.read(addresses + b * Long.BYTES, Long.BYTES).getLong();
                long start = blockContent(block, "EADB") + offsetBytes + (paged ? CHECKSUM_BYTES : 0);
                entries(start, blockLength, entryBytes, pageLength, action);
            }
        }
    }

    private long blockContent(long address, String signature) {
        storage.read(written(address), BLOCK_PREFIX_BYTES, signature);
        return address + BLOCK_PREFIX_BYTES;
    }

    /** An entry is an address and, if the chunks are filtered, a size and a filter mask. */
    private void entries(long start, long count, int entryBytes, long pageLength, Consumer<Chunk> action) {
        for (long i = 0; i < count && done < length; i++) {
            ByteBuffer entry = storage.read(start + i * entryBytes + i / pageLength * CHECKSUM_BYTES, entryBytes);
            boolean filtered = entryBytes > Long.BYTES;
            long storedBytes = filtered ? 0 : chunkBytes;
            for (int at = entryBytes - Integer.BYTES - 1; at >= Long.BYTES; at--) {
                storedBytes = storedBytes << 8 | Byte.toUnsignedInt(entry.get(at));
            }
            emit(entry.getLong(0), storedBytes, filtered ? entry.getInt(entryBytes - Integer.BYTES) : 0, action);
        }
    }

    private void emit(long address, long storedBytes, int skippedFilters, Consumer<Chunk> action) {
        long elements = Math.min(chunkLength, length - done);
        done += elements;
        action.accept(new Chunk(written(address), storedBytes, skippedFilters, elements));
    }

    private static int within(int value, int least, int most) {
        if (value < least || value > most) {
            throw RawFile.damaged("its chunk index has impossible sizes");
        }
        return value;
    }

    private static long written(long address) {
        if (address == BoundedStorage.UNDEFINED) {
            throw unwritten();
        }
        return address;
    }

    private static BadInputException unwritten() {
        return RawFile.damaged("it announces records that were never written");
    }
}
