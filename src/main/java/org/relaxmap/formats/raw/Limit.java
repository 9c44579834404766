package org.relaxmap.formats.raw;

import java.util.Locale;
import org.relaxmap.mri.BadInputException;

/** The most that a scan may have. Together they let any input be indexed, or refused, in a 256 MB heap. */
public enum Limit {
    FILES(64, "files"),
    FILE_BYTES(1L << 39, "bytes in a file"),
    HEADER_BYTES(4 << 20, "bytes of header"),
    HEADER_ELEMENTS(20_000, "XML elements"),
    HEADER_DEPTH(32, "levels of XML nesting"),
    MEASUREMENTS(64, "measurements"),
    RECORDS(3_000_000, "records"),
    RECORD_VARIANTS(4096, "different read-out layouts or positions"),
    SAMPLES(16_384, "samples in a read-out"),
    COILS(256, "coils"),
    READ_OUT(4096, "points along the read-out"),
    PHASE_ENCODING(2048, "points along the phase encoding"),
    PARTITIONS(1024, "partitions or slices"),
    VOXELS(1L << 29, "voxels"),
    CONTRASTS(128, "contrasts");

    private final long most;
    private final String what;

    Limit(long most, String what) {
        this.most = most;
        this.what = what;
    }

    public long most() {
        return most;
    }

    public void check(long count) {
        if (count > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "The scan has %,d %s or more, past the limit of %,d. "
                            + "If the file is not damaged, split the scan or reduce it.",
                    count,
                    what,
                    most));
        }
    }
}
