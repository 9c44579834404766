package org.relaxmap.formats.raw;

/**
 * How a record's samples are laid out. A scan has few of these, which its records share.
 *
 * @param centreSample the stored sample at kx = 0; zero if not stated
 * @param encoding the number of its {@link StatedEncoding}
 * @param dwellUs zero if not stated
 */
public record SampleLayout(
        RecordRole role,
        boolean reversed,
        int samples,
        int coils,
        int discardPre,
        int discardPost,
        int centreSample,
        int encoding,
        boolean hasTrajectory,
        float dwellUs) {
    /** How many samples remain after the discarded ones. */
    public int kept() {
        return samples - discardPre - discardPost;
    }

    /** How many floats it has. */
    public int values() {
        return 2 * samples * coils;
    }

    public long bytes() {
        return 2L * Float.BYTES * samples * coils;
    }
}
