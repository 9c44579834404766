package org.relaxmap.formats.raw.kspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;

/**
 * Puts the flip angles on one clock, whose zero is the scan's start. Where their stamps share none, they follow each
 * other in the order of the files and records.
 */
public final class RecordTimes {
    private final List<RunSpan> spans = new ArrayList<>();

    /** One flip angle's place among the records and in time. */
    private static final class RunSpan {
        final RunClock clock;
        final int measurement;
        final IntSummaryStatistics records;
        final double ownStart;
        final double duration;
        double start;

        RunSpan(RunClock clock, List<Measurement> inOrder) {
            this.clock = clock;
            List<ContrastLines> firstEcho = clock.echoes().getFirst();
            measurement = inOrder.indexOf(firstEcho.getFirst().reader().source());
            records = firstEcho.stream()
                    .flatMapToInt(lines -> Arrays.stream(lines.records()))
                    .summaryStatistics();
            var seconds = clock.seconds().summaryStatistics();
            ownStart = seconds.getMin();
            duration = seconds.getMax() - ownStart;
            start = ownStart;
        }

        /** Whether both claim the same time, although their records are not interleaved. */
        boolean contradicts(RunSpan other) {
            boolean interleaved = measurement == other.measurement
                    && records.getMin() < other.records.getMax()
                    && other.records.getMin() < records.getMax();
            return !interleaved && start < other.start + other.duration && other.start < start + duration;
        }
    }

    /** @param lines [contrast][slice] */
    public RecordTimes(Protocol protocol, List<List<ContrastLines>> lines, List<Measurement> inOrder) {
        int first = 0;
        for (Excitation excitation : protocol.excitations()) {
            int end = first + excitation.echoTimesMs().size();
            spans.add(new RunSpan(RunClock.of(lines.subList(first, end), excitation.repetitionTimeMs()), inOrder));
            first = end;
        }
        double latest = spans.stream().mapToDouble(span -> span.start).max().orElseThrow();
        for (RunSpan span : spans) {
            if (latest < RunClock.DAY_SECONDS && latest - span.start > RunClock.DAY_SECONDS / 2) {
                span.start += RunClock.DAY_SECONDS;
            }
        }
        if (!shareOneClock()) {
            followEachOther();
        }
        double zero = spans.stream().mapToDouble(span -> span.start).min().orElseThrow();
        spans.forEach(span -> span.start -= zero);
    }

    private boolean shareOneClock() {
        double tick = spans.getFirst().clock.tickSeconds();
        return spans.stream()
                .allMatch(span -> span.clock.isStamped()
                        && span.clock.tickSeconds() == tick
                        && spans.stream().filter(span::contradicts).count() <= 1);
    }

    private void followEachOther() {
        double next = 0;
        for (RunSpan span : spans.stream()
                .sorted(Comparator.<RunSpan>comparingInt(s -> s.measurement).thenComparingInt(s -> s.records.getMin()))
                .toList()) {
            span.start = next;
            next += span.duration + span.clock.repetitionSeconds();
        }
    }

    /** For each contrast of a slab or slice, the time of a record by its number. */
    public List<IntToDoubleFunction> secondsByRecord(int slice) {
        List<IntToDoubleFunction> contrasts = new ArrayList<>();
        for (RunSpan span : spans) {
            double shift = span.start - span.ownStart;
            for (List<ContrastLines> echo : span.clock.echoes()) {
                IntToDoubleFunction own = span.clock.secondsByRecord(echo.get(slice));
                contrasts.add(record -> own.applyAsDouble(record) + shift);
            }
        }
        return contrasts;
    }
}
