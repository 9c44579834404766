package org.relaxmap.formats.ismrmrd.hdf5;

import io.jhdf.Superblock;
import io.jhdf.storage.HdfBackingStorage;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/** An HDF5 file's address space. What jHDF reads of it is rationed, which ends loops and false sizes alike. */
final class BoundedStorage implements HdfBackingStorage {
    static final long UNDEFINED = -1;
    private static final int MAX_METADATA_BYTES = 16 << 20;
    private static final int MAX_METADATA_READS = 100_000;

    private final RawFile file;
    private final long base;
    /** jHDF asks it only for the width of addresses, which is always 8 here. */
    private final Superblock superblock = new Superblock.SuperblockV2V3();

    private long metadataBytes;
    private int metadataReads;

    BoundedStorage(RawFile file, long base) {
        this.file = file;
        this.base = base;
    }

    /** Runs jHDF, which reports a malformed file with exceptions of any kind. */
    static <T> T parse(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (RuntimeException | StackOverflowError e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof BadInputException || cause instanceof UncheckedIOException) {
                    throw (RuntimeException) cause;
                }
                String message = String.valueOf(cause.getMessage());
                if (message.contains("External Data Files") || message.contains("Virtual storage")) {
                    throw linksElsewhere();
                }
            }
            throw new BadInputException(
                    "The file's HDF5 structure is damaged, or of a kind that Relaxmap cannot read. "
                            + "Copy or convert it again.",
                    e);
        }
    }

    static BadInputException linksElsewhere() {
        return new BadInputException("The file links to other files (an external link, external storage or a virtual "
                + "dataset), which Relaxmap never follows. Save the scan as one self-contained file.");
    }

    /** The place in the file of some bytes, which must all be there. */
    long offsetOf(long address, long length) {
        file.require(address, length);
        file.require(base + address, length);
        return base + address;
    }

    ByteBuffer read(long address, int length) {
        return file.read(offsetOf(address, length), length);
    }

    /** Reads a structure that starts with a signature. */
    ByteBuffer read(long address, int length, String signature) {
        ByteBuffer block = read(address, length);
        if (!ByteBuffer.wrap(signature.getBytes(StandardCharsets.US_ASCII)).equals(block.slice(0, 4))) {
            throw RawFile.damaged("an HDF5 block (" + signature + ") is not where it should be");
        }
        return block;
    }

    @Override
    public ByteBuffer readBufferFromAddress(long address, int length) {
        return map(address, length);
    }

    @Override
    public ByteBuffer map(long address, long length) {
        offsetOf(address, length);
        metadataBytes += length;
        if (metadataBytes > MAX_METADATA_BYTES || ++metadataReads > MAX_METADATA_READS) {
            throw new BadInputException("The file's HDF5 groups and attributes are damaged, or past the limit of "
                    + (MAX_METADATA_BYTES >> 20) + " MiB. Save the scan alone in a new file.");
        }
        return read(address, (int) length);
    }

    @Override
    public ByteBuffer mapNoOffset(long offset, long length) {
        return map(offset - base, length);
    }

    @Override
    public long getUserBlockSize() {
        return base;
    }

    @Override
    public Superblock getSuperblock() {
        return superblock;
    }

    @Override
    public FileChannel getFileChannel() {
        throw new UnsupportedOperationException("Reads must be rationed");
    }

    @Override
    public int getSizeOfOffsets() {
        return Long.BYTES;
    }

    @Override
    public int getSizeOfLengths() {
        return Long.BYTES;
    }

    @Override
    public long size() {
        return file.size();
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    /** The file belongs to whoever opened it. */
    @Override
    public void close() {}
}
