package org.relaxmap.formats.raw;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.relaxmap.mri.BadInputException;

/** Little-endian reads at any place in a file. Nothing is mapped, so a large scan adds nothing to resident memory. */
public final class RawFile implements AutoCloseable {
    private static final int START_BYTES = 512;
    private static final int READ_AHEAD_BYTES = 1024;
    private static final ThreadLocal<Transfer> TRANSFER = ThreadLocal.withInitial(Transfer::new);

    private final String name;
    private final FileChannel channel;
    private final long size;
    private final ByteBuffer window = ByteBuffer.allocate(READ_AHEAD_BYTES).limit(0);
    private long windowStart;

    private static final class Transfer {
        /** Holds one channel of the longest read-out. */
        final ByteBuffer bytes = ByteBuffer.allocateDirect(2 * Float.BYTES * (int) Limit.SAMPLES.most())
                .order(ByteOrder.LITTLE_ENDIAN);

        final FloatBuffer floats = bytes.asFloatBuffer();
    }

    /** @param name what messages call it */
    public RawFile(Path path, String name) {
        this.name = name;
        if (!Files.isRegularFile(path)) {
            throw new BadInputException(
                    Files.exists(path)
                            ? "This is not a regular file. Name the files themselves."
                            : "There is no such file. Check its name.");
        }
        try {
            size = Files.size(path);
            channel = FileChannel.open(path);
        } catch (AccessDeniedException e) {
            throw new BadInputException("The file may not be read. Check its permissions.", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    /** The first bytes, by which a format is told, with zeros past the end of the file. */
    public ByteBuffer start() {
        return ByteBuffer.allocate(START_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(read(0, (int) Math.min(START_BYTES, size)))
                .clear();
    }

    public long size() {
        return size;
    }

    /** Refuses the file unless it holds these bytes. */
    public void require(long offset, long length) {
        if (offset < 0 || length < 0 || offset > size - length) {
            throw truncated();
        }
    }

    /** A copy of some bytes, for one thread at a time. The caller bounds {@code length}. */
    public ByteBuffer read(long offset, int length) {
        require(offset, length);
        ByteBuffer copy = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        if (length > READ_AHEAD_BYTES) {
            fill(copy, offset);
            return copy.flip();
        }
        if (offset < windowStart || offset + length > windowStart + window.limit()) {
            windowStart = offset;
            fill(window.clear().limit((int) Math.min(READ_AHEAD_BYTES, size - offset)), offset);
        }
        return copy.put(0, window, (int) (offset - windowStart), length);
    }

    /** Fills the start of {@code target}. Safe from several threads, and allocates nothing. */
    public void readFloats(long offset, float[] target, int count) {
        Transfer transfer = TRANSFER.get();
        for (int done = 0; done < count; ) {
            int piece = Math.min(count - done, transfer.floats.capacity());
            fill(transfer.bytes.clear().limit(piece * Float.BYTES), offset + (long) done * Float.BYTES);
            transfer.floats.get(0, target, done, piece);
            done += piece;
        }
    }

    /** The same for rows of so many floats with a gap between them, in as few reads as can be. */
    public void readRows(long offset, int rows, int length, int gapBytes, float[] target) {
        Transfer transfer = TRANSFER.get();
        int gap = gapBytes / Float.BYTES;
        int stride = length + gap;
        int rowsAtOnce = (transfer.floats.capacity() + gap) / stride;
        for (int first = 0; first < rows; first += rowsAtOnce) {
            int count = Math.min(rowsAtOnce, rows - first);
            fill(
                    transfer.bytes.clear().limit((count * stride - gap) * Float.BYTES),
                    offset + (long) first * stride * Float.BYTES);
            for (int row = 0; row < count; row++) {
                transfer.floats.get(row * stride, target, (first + row) * length, length);
            }
        }
    }

    private void fill(ByteBuffer buffer, long offset) {
        try {
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, offset + buffer.position()) < 0) {
                    throw truncated();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private BadInputException truncated() {
        return new BadInputException("The file is truncated or damaged: it ends after " + size
                + " bytes, before the data that it announces. Copy or convert it again.");
    }

    /** The refusal of a file whose structure is broken. */
    public static BadInputException damaged(String what) {
        return new BadInputException("The file is damaged: " + what + ". Copy or convert it again.");
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
