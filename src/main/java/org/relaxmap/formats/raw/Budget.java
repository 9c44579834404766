package org.relaxmap.formats.raw;

/** Counts what all the files of one scan hold against the limits, and lets the caller cancel meanwhile. */
public final class Budget {
    private final Runnable checkpoint;
    private long records;
    private long measurements;
    private long headerBytes;
    private int steps;

    public Budget(Runnable checkpoint) {
        this.checkpoint = checkpoint;
    }

    public void countRecord() {
        Limit.RECORDS.check(++records);
        step();
    }

    /** Call it before the header is read into memory. */
    public void countMeasurement(long bytes) {
        Limit.MEASUREMENTS.check(++measurements);
        headerBytes += bytes;
        Limit.HEADER_BYTES.check(headerBytes);
        checkpoint.run();
    }

    /** Marks a short piece of work. */
    public void step() {
        if (++steps % 1024 == 0) {
            checkpoint.run();
        }
    }
}
