package org.relaxmap.formats.raw;

import org.jspecify.annotations.Nullable;
import org.relaxmap.numerics.Energy;

/**
 * One start of the scanner, with its records. A file may hold several.
 *
 * @param name what messages call it
 * @param group what the option {@code group} calls it; null if it cannot be chosen
 */
public record Measurement(
        String name,
        @Nullable String group,
        RawFile file,
        MeasurementHeader header,
        StatedProtocol protocol,
        RecordTable records,
        SampleReader reader) {
    private static final int PROBED_VALUES = 8;

    /** The same samples, described anew. */
    public Measurement with(StatedProtocol played, RecordTable placed) {
        return new Measurement(name, group, file, header, played, placed, reader);
    }

    /** As stored: [channel][sample][real, imaginary]. */
    public float[] samples(int record) {
        float[] samples = new float[records.layout(record).values()];
        read(record, samples);
        return samples;
    }

    /** Fills the start of {@code samples}. Safe from several threads, and allocates nothing. */
    public void read(int record, float[] samples) {
        reader.read(file, records.offset(record), records.layout(record), samples);
    }

    /** Whether a record holds nothing but zeros, which no receiver gives. A few samples settle it for most. */
    public boolean isBlank(int record) {
        SampleLayout layout = records.layout(record);
        float[] probe = new float[Math.min(PROBED_VALUES, layout.samples())];
        // The first lie beside the record's header, which has just been read. The middle is never padding.
        for (int sample : new int[] {0, layout.samples() / 2}) {
            file.readFloats(records.offset(record) + 2L * Float.BYTES * sample, probe, probe.length);
            if (Energy.of(probe) != 0) {
                return false;
            }
        }
        return Energy.of(samples(record)) == 0;
    }

    public double energy(int record) {
        return Energy.of(samples(record));
    }
}
