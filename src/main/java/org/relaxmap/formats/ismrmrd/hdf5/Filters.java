package org.relaxmap.formats.ismrmrd.hdf5;

import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/** Undoes a chunk's compression, never to more than the size that the dataset gives its chunks. */
record Filters(List<FilterInfo> pipeline) {
    private static final int MAX_CHUNK_BYTES = 32 << 20;
    private static final int GZIP = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER32 = 3;
    private static final int LZF = 32000;
    private static final int CHECKSUM_BYTES = 4;

    boolean isEmpty() {
        return pipeline.isEmpty();
    }

    ByteBuffer decode(BoundedStorage storage, ChunkIndex.Chunk chunk, long chunkBytes) {
        if (Math.max(chunkBytes, chunk.storedBytes()) > MAX_CHUNK_BYTES) {
            throw new BadInputException("A compressed chunk of the file expands past the limit of "
                    + (MAX_CHUNK_BYTES >> 20) + " MiB. Rewrite the file with: h5repack -f NONE IN OUT");
        }
        byte[] bytes = storage.read(chunk.address(), (int) Math.max(0, chunk.storedBytes()))
                .array();
        for (int i = pipeline.size() - 1; i >= 0; i--) {
            if ((chunk.skippedFilters() >> i & 1) == 0) {
                bytes = undo(pipeline.get(i), bytes, (int) chunkBytes);
            }
        }
        return ByteBuffer.wrap(bytes);
    }

    private static byte[] undo(FilterInfo filter, byte[] bytes, int chunkBytes) {
        return switch (filter.getId()) {
            case GZIP -> inflate(bytes, chunkBytes + CHECKSUM_BYTES);
            case SHUFFLE -> BoundedStorage.parse(() -> unshuffle(bytes, filter.getData()));
            case FLETCHER32 -> Arrays.copyOf(bytes, Math.max(0, bytes.length - CHECKSUM_BYTES));
            case LZF -> BoundedStorage.parse(() -> expandLzf(bytes, chunkBytes));
            default ->
                throw new BadInputException("The file is compressed with HDF5 filter " + filter.getId()
                        + ", and Relaxmap reads gzip and LZF. Rewrite it with: h5repack -f NONE IN OUT");
        };
    }

    private static byte[] unshuffle(byte[] bytes, int[] parameters) {
        if (parameters[0] > bytes.length) {
            throw RawFile.damaged("a chunk is shorter than one element");
        }
        return new ByteShuffleFilter().decode(bytes, parameters);
    }

    /** jHDF's own filter picks a decoder that skips the JVM's bounds checks. */
    private static byte[] expandLzf(byte[] bytes, int chunkBytes) {
        byte[] result = new byte[chunkBytes];
        try {
            new VanillaChunkDecoder().decodeChunk(bytes, 0, result, 0, chunkBytes);
            return result;
        } catch (LZFException e) {
            throw RawFile.damaged("an LZF chunk cannot be expanded");
        }
    }

    private static byte[] inflate(byte[] bytes, int mostBytes) {
        try (var inflater = new Inflater()) {
            inflater.setInput(bytes);
            byte[] result = new byte[mostBytes + 1];
            int length = inflater.inflate(result);
            if (!inflater.finished()) {
                throw RawFile.damaged("a gzip chunk is cut short, or expands past its stated size");
            }
            return Arrays.copyOf(result, length);
        } catch (DataFormatException e) {
            throw RawFile.damaged("a gzip chunk cannot be expanded");
        }
    }
}
