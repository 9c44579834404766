package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.SampleLayout;

/** Lays one measurement's records on the grid. Safe from several threads, and makes no garbage. */
public final class RecordReader {
    private static final ThreadLocal<LineBuffers> SCRATCH = ThreadLocal.withInitial(LineBuffers::new);

    private final Measurement source;
    private final ScanGrid grid;
    private final int[] channels;
    private final boolean channelsInOrder;
    private final @Nullable Boolean reversed;

    private static final class LineBuffers {
        float[] stored = {};
        double[] sums = {};
        int[] counts = {};
    }

    /**
     * @param channels for each coil of the scan, its channel in these records
     * @param reversed the direction of the read-outs, or null to follow their flags
     */
    public RecordReader(Measurement source, ScanGrid grid, int[] channels, @Nullable Boolean reversed) {
        this.source = source;
        this.grid = grid;
        this.channels = channels;
        this.reversed = reversed;
        channelsInOrder = ArrayUtils.isSorted(channels);
    }

    public Measurement source() {
        return source;
    }

    public ScanGrid grid() {
        return grid;
    }

    public int coils() {
        return channels.length;
    }

    /** How many values a line has: [coil][kx][real, imaginary]. */
    int lineLength() {
        return 2 * channels.length * grid.x().size();
    }

    /** The mean of {@code records[from]} up to {@code records[to]}, and zero where none has a sample. */
    public void read(int[] records, int from, int to, float[] line) {
        int nx = grid.x().size();
        int length = lineLength();
        if (to - from == 1 && fillsLine(source.records().layout(records[from]))) {
            source.read(records[from], line);
            return;
        }
        LineBuffers scratch = SCRATCH.get();
        if (scratch.sums.length < length || scratch.counts.length < nx) {
            scratch.sums = new double[length];
            scratch.counts = new int[nx];
        }
        Arrays.fill(scratch.sums, 0, length, 0);
        Arrays.fill(scratch.counts, 0);
        for (int i = from; i < to; i++) {
            add(records[i], scratch);
        }
        for (int at = 0; at < length; ) {
            for (int kx = 0; kx < nx; kx++, at += 2) {
                double share = 1.0 / Math.max(1, scratch.counts[kx]);
                line[at] = (float) (scratch.sums[at] * share);
                line[at + 1] = (float) (scratch.sums[at + 1] * share);
            }
        }
    }

    private boolean isReversed(SampleLayout readout) {
        return reversed != null ? reversed : readout.reversed();
    }

    private boolean fillsLine(SampleLayout readout) {
        int nx = grid.x().size();
        return channelsInOrder
                && readout.coils() == channels.length
                && !isReversed(readout)
                && readout.samples() == nx
                && readout.kept() == nx
                && grid.readout().centre(readout, false) == nx / 2;
    }

    /** Sums of a few floats are exact in double, so the order of the records does not show. */
    private void add(int record, LineBuffers scratch) {
        SampleLayout readout = source.records().layout(record);
        int values = readout.values();
        if (scratch.stored.length < values) {
            scratch.stored = new float[values];
        }
        source.read(record, scratch.stored);
        int nx = grid.x().size();
        int step = isReversed(readout) ? -1 : 1;
        int origin = nx / 2 - step * grid.readout().centre(readout, step < 0);
        int first = Math.max(readout.discardPre(), step > 0 ? -origin : origin - nx + 1);
        int end = Math.min(readout.samples() - readout.discardPost(), step > 0 ? nx - origin : origin + 1);
        for (int i = first; i < end; i++) {
            scratch.counts[origin + step * i]++;
        }
        for (int coil = 0; coil < channels.length; coil++) {
            int from = 2 * (channels[coil] * readout.samples() + first);
            int to = 2 * (coil * nx + origin + step * first);
            for (int i = first; i < end; i++, from += 2, to += 2 * step) {
                scratch.sums[to] += scratch.stored[from];
                scratch.sums[to + 1] += scratch.stored[from + 1];
            }
        }
    }
}
