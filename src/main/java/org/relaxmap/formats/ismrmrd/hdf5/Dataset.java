package org.relaxmap.formats.ismrmrd.hdf5;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/** A scalar or one-dimensional dataset, read in order with bounded memory. */
public final class Dataset {
    private static final int PIECE_BYTES = 1 << 16;

    private final BoundedStorage storage;
    private final DataType type;
    private final long[] dimensions;
    private final DataLayoutMessage layout;
    private final Filters filters;

    Dataset(BoundedStorage storage, Messages header) {
        this.storage = storage;
        DataTypeMessage typeMessage = header.of(DataTypeMessage.class).getFirst();
        if (typeMessage.isMessageShared()) {
            throw new BadInputException(
                    "A dataset's type is a named (committed) HDF5 type, which Relaxmap cannot read. Write the file with an ISMRMRD library.");
        }
        type = typeMessage.getDataType();
        dimensions = header.of(DataSpaceMessage.class).getFirst().getDataSpace().getDimensionsAsLong();
        layout = header.of(DataLayoutMessage.class).getFirst();
        filters = new Filters(header.of(FilterPipelineMessage.class).stream()
                .flatMap(pipeline -> pipeline.getFilters().stream())
                .toList());
        if (type.getSize() <= 0 || length() < 0) {
            throw RawFile.damaged("a dataset has a negative size");
        }
    }

    public DataType type() {
        return type;
    }

    public boolean isList() {
        return dimensions.length <= 1;
    }

    public long length() {
        return dimensions.length == 0 ? 1 : dimensions[0];
    }

    /** Where this file keeps variable-length values. */
    public HeapCollection heapAt(long address) {
        return new HeapCollection(storage, address);
    }

    /** Passes the bytes of each element. The caller has bounded the length and the size of the type. */
    public void forEach(Consumer<ByteBuffer> action) {
        if (length() == 0) {
            return;
        }
        switch (layout) {
            case CompactDataLayoutMessage compact -> split(compact.getDataBuffer(), length(), action);
            case ContiguousDataLayoutMessage contiguous -> readPlain(contiguous.getAddress(), length(), action);
            default -> {
                var index = new ChunkIndex(storage, layout, length(), type.getSize());
                index.forEach(chunk -> {
                    if (filters.isEmpty()) {
                        readPlain(chunk.address(), chunk.elements(), action);
                    } else {
                        split(filters.decode(storage, chunk, index.chunkBytes()), chunk.elements(), action);
                    }
                });
            }
        }
    }

    private void readPlain(long address, long elements, Consumer<ByteBuffer> action) {
        int size = type.getSize();
        storage.offsetOf(address, elements * size);
        for (long done = 0; done < elements; ) {
            int piece = (int) Math.min(elements - done, Math.max(1, PIECE_BYTES / size));
            split(storage.read(address + done * size, piece * size), piece, action);
            done += piece;
        }
    }

    private void split(ByteBuffer block, long elements, Consumer<ByteBuffer> action) {
        int size = type.getSize();
        if (block.limit() < elements * size) {
            throw RawFile.damaged("a block is shorter than its elements");
        }
        for (int i = 0; i < elements; i++) {
            action.accept(block.slice(i * size, size).order(ByteOrder.LITTLE_ENDIAN));
        }
    }
}
