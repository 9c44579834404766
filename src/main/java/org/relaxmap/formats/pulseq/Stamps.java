package org.relaxmap.formats.pulseq;

import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;

/** What a Siemens scanner's time stamps tell of a scan whose protocol tells nothing. NaN means that they are not set. */
final class Stamps {
    private static final double TICK_MS = 2.5;
    private static final long TICKS_A_DAY = 34_560_000;

    /** Stamps are cut to whole ticks, so equal intervals differ by one. */
    private static final double JITTER_MS = 1.5 * TICK_MS;

    private static final double REPETITION_TOLERANCE = 0.02;

    private Stamps() {}

    static double betweenMs(RecordTable table, int first, int last) {
        long ticks = Math.floorMod(table.stamp(last) - table.stamp(first), TICKS_A_DAY);
        return table.stamp(first) == table.stamp(last) ? Double.NaN : TICK_MS * (double) ticks;
    }

    /** Whether each record follows the one so many before it after the same time. */
    static boolean repeatEvery(int count, RecordTable table, int[] records) {
        DoubleSummaryStatistics intervals = IntStream.range(count, records.length)
                .mapToDouble(i -> betweenMs(table, records[i - count], records[i]))
                .filter(Double::isFinite)
                .summaryStatistics();
        return intervals.getMax() - intervals.getMin() <= JITTER_MS;
    }

    static boolean confirm(double repetitionMs, RecordTable table) {
        return Math.abs(repetitionMs(table) / repetitionMs - 1) <= REPETITION_TOLERANCE;
    }

    static boolean contradict(double repetitionMs, RecordTable table) {
        return Math.abs(repetitionMs(table) / repetitionMs - 1) > REPETITION_TOLERANCE;
    }

    /** The mean time from line to line in the first image. */
    static double repetitionMs(RecordTable table) {
        int[] image = table.withRole(RecordRole.IMAGING).toArray();
        if (image.length == 0) {
            return Double.NaN;
        }
        for (Counter counter : new Counter[] {Counter.SLICE, Counter.CONTRAST, Counter.SET, Counter.REPETITION}) {
            image = table.split(counter, image).firstEntry().getValue();
        }
        IntSummaryStatistics span = IntStream.of(image).summaryStatistics();
        return betweenMs(table, span.getMin(), span.getMax()) / (image.length - 1);
    }
}
