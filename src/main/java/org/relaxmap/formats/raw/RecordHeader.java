package org.relaxmap.formats.raw;

import java.util.function.ToIntFunction;

/**
 * One read-out, as a format describes it.
 *
 * @param counters each from 0 to 65,535
 * @param stamp 32 bits, in ticks of any length; zero if not stated
 * @param offset where the first channel's samples start in the file, as pairs of little-endian floats
 */
public record RecordHeader(
        SampleLayout layout, SlabPlacement placement, ToIntFunction<Counter> counters, long stamp, long offset) {}
