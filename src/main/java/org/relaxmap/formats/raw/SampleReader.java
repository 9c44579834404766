package org.relaxmap.formats.raw;

/** Fetches one record's samples. It is called from several threads, for every line, so it should allocate nothing. */
@FunctionalInterface
public interface SampleReader {
    /** For channels that follow each other with nothing between them. */
    SampleReader CONTIGUOUS = (file, offset, layout, samples) -> file.readFloats(offset, samples, layout.values());

    /** Fills the start of {@code samples} as [channel][sample][real, imaginary]. */
    void read(RawFile file, long offset, SampleLayout layout, float[] samples);
}
