package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.relaxmap.formats.raw.RecordTable;

/**
 * When the records of one flip angle were taken, by their time stamps or else by their order.
 *
 * @param echoes [echo][slice]
 * @param tickSeconds the unit of the stamps, or NaN if they tell nothing
 * @param wrapTicks is added to a stamp below half of it; zero unless the clock passed midnight or overflowed
 */
record RunClock(List<List<ContrastLines>> echoes, double repetitionSeconds, double tickSeconds, long wrapTicks) {
    static final double DAY_SECONDS = 86_400;

    private static final double SIEMENS_TICK_SECONDS = 2.5e-3;
    private static final double[] USUAL_TICKS_SECONDS = {SIEMENS_TICK_SECONDS, 1e-3, 1e-4, 1e-5, 1e-6};
    private static final double TICK_TOLERANCE = 0.15;

    /** Keeps the order of the lines of an image whose header states no repetition time. */
    private static final double NOMINAL_REPETITION_SECONDS = 0.02;

    static RunClock of(List<List<ContrastLines>> echoes, double repetitionTimeMs) {
        double repetitionSeconds = repetitionTimeMs / 1000;
        double tick = tick(echoes.getFirst().getFirst(), repetitionSeconds);
        var clock = new RunClock(
                echoes,
                Double.isNaN(repetitionSeconds) ? NOMINAL_REPETITION_SECONDS : repetitionSeconds,
                tick,
                Double.isNaN(tick) ? 0 : wrap(echoes, tick));
        return clock.isStamped() && clock.echoesCoincide()
                ? clock
                : new RunClock(echoes, clock.repetitionSeconds, Double.NaN, 0);
    }

    private static LongStream stamps(ContrastLines lines) {
        return Arrays.stream(lines.records()).mapToLong(lines.reader().source().records()::stamp);
    }

    /** The specification leaves the unit open, but one image's lines follow each other by a repetition time. */
    private static double tick(ContrastLines lines, double repetitionSeconds) {
        long[] stamps = stamps(lines).sorted().toArray();
        if (stamps.length < 2) {
            return Double.NaN;
        }
        long[] steps = new long[stamps.length - 1];
        Arrays.setAll(steps, i -> stamps[i + 1] - stamps[i]);
        Arrays.sort(steps);
        // Longer steps are pauses, or lines that were taken out.
        double longest = 1.5 * steps[steps.length / 4] + 1;
        double step = Arrays.stream(steps).filter(s -> s <= longest).average().orElseThrow();
        if (step < 0.9) {
            return Double.NaN;
        }
        double measured = repetitionSeconds / step;
        boolean siemens = lines.reader().source().header().isSiemens();
        return Arrays.stream(USUAL_TICKS_SECONDS)
                .filter(usual -> Math.abs(measured / usual - 1) < TICK_TOLERANCE)
                .findFirst()
                .orElse(siemens || Double.isNaN(measured) ? SIEMENS_TICK_SECONDS : measured);
    }

    private static long wrap(List<List<ContrastLines>> echoes, double tick) {
        List<ContrastLines> all = echoes.stream().flatMap(List::stream).toList();
        long day = Math.round(DAY_SECONDS / tick);
        long last = all.stream().flatMapToLong(RunClock::stamps).max().orElseThrow();
        long period = last <= day ? Math.min(day, 1L << Integer.SIZE) : 1L << Integer.SIZE;
        var early = new LongSummaryStatistics();
        var late = new LongSummaryStatistics();
        all.stream().flatMapToLong(RunClock::stamps).forEach(s -> (s < period / 2 ? early : late).accept(s));
        return early.getCount() > 0 && late.getCount() > 0 && late.getMin() - early.getMax() > period / 2 ? period : 0;
    }

    /** A writer that stamps each record as it saves it, echo after echo, tells nothing of the scan. */
    private boolean echoesCoincide() {
        ContrastLines first = echoes.getFirst().getFirst();
        var span = seconds(first).summaryStatistics();
        return echoes.stream()
                .map(List::getFirst)
                .filter(echo -> echo.reader().source().equals(first.reader().source()))
                .map(echo -> seconds(echo).summaryStatistics())
                .allMatch(other -> other.getMin() < span.getMax() && span.getMin() < other.getMax());
    }

    boolean isStamped() {
        return !Double.isNaN(tickSeconds);
    }

    /** The time of each of an image's records, by its number. */
    IntToDoubleFunction secondsByRecord(ContrastLines lines) {
        if (isStamped()) {
            RecordTable table = lines.reader().source().records();
            return record -> {
                long stamp = table.stamp(record);
                return tickSeconds * (stamp < wrapTicks / 2 ? stamp + wrapTicks : stamp);
            };
        }
        int[] inOrder = Arrays.stream(lines.records()).sorted().toArray();
        return record -> repetitionSeconds * Arrays.binarySearch(inOrder, record);
    }

    private DoubleStream seconds(ContrastLines lines) {
        return Arrays.stream(lines.records()).mapToDouble(secondsByRecord(lines));
    }

    /** The times of all its records. */
    DoubleStream seconds() {
        return echoes.stream().flatMap(List::stream).flatMapToDouble(this::seconds);
    }
}
