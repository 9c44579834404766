package org.relaxmap.engine.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;

/** A scan's runs, and each contrast's lines in the order of time, which counts from the scan's first line. */
public final class ScanClock {
    private final int[][] lines;
    private final double[][] seconds;
    private final List<TimedRun> runs = new ArrayList<>();
    private final boolean timed;
    private final Shape shape;

    /** One flip angle's acquisition, whose echoes are neighbouring contrasts. */
    public record TimedRun(
            int index, Excitation excitation, int firstContrast, double startSeconds, double endSeconds) {
        /** What messages call it. */
        public String name() {
            return (excitation.mtPulse() ? "the MT run at " : "the run at ")
                    + String.format(Locale.ROOT, "%.1f°", excitation.flipAngleDeg())
                            .replace(".0°", "°");
        }

        public int[] contrasts() {
            return IntStream.range(
                            firstContrast,
                            firstContrast + excitation.echoTimesMs().size())
                    .toArray();
        }
    }

    public ScanClock(Protocol protocol, KSpace kspace) {
        int contrasts = kspace.samplings().size();
        shape = kspace.shape();
        int nz = shape.nz();
        lines = new int[contrasts][];
        seconds = new double[contrasts][];
        for (int c = 0; c < contrasts; c++) {
            int contrast = c;
            int[] listed = kspace.samplings().get(c).lines();
            double[] times = Arrays.stream(listed)
                    .mapToDouble(line -> kspace.timeSeconds(contrast, line / nz, line % nz))
                    .toArray();
            int[] order = IntStream.range(0, listed.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> times[i]))
                    .mapToInt(i -> i)
                    .toArray();
            lines[c] = Arrays.stream(order).map(i -> listed[i]).toArray();
            seconds[c] = Arrays.stream(order).mapToDouble(i -> times[i]).toArray();
        }
        var span = Arrays.stream(seconds).flatMapToDouble(Arrays::stream).summaryStatistics();
        timed = Double.isFinite(span.getSum()) && span.getMax() > span.getMin();
        for (double[] times : seconds) {
            Arrays.setAll(times, i -> timed ? times[i] - span.getMin() : 0);
        }
        int first = 0;
        for (Excitation excitation : protocol.excitations()) {
            int end = first + excitation.echoTimesMs().size();
            var own = Arrays.stream(seconds, first, end)
                    .flatMapToDouble(Arrays::stream)
                    .summaryStatistics();
            boolean any = own.getCount() > 0;
            runs.add(new TimedRun(runs.size(), excitation, first, any ? own.getMin() : 0, any ? own.getMax() : 0));
            first = end;
        }
    }

    /** False if the scan does not say when its lines were taken. All times are then zero. */
    public boolean timed() {
        return timed;
    }

    /** In the protocol's order. */
    public List<TimedRun> runs() {
        return runs;
    }

    /** The one that was taken first. */
    public TimedRun earliest() {
        return runs.stream()
                .min(Comparator.comparingDouble(TimedRun::startSeconds))
                .orElseThrow();
    }

    public TimedRun runOf(int contrast) {
        return runs.reversed().stream()
                .filter(run -> run.firstContrast <= contrast)
                .findFirst()
                .orElseThrow();
    }

    public int contrasts() {
        return lines.length;
    }

    /** As {@code ky * nz + kz}. Not to be changed. */
    public int[] lines(int contrast) {
        return lines[contrast];
    }

    /** Of each of {@link #lines}. Not to be changed. */
    public double[] seconds(int contrast) {
        return seconds[contrast];
    }

    /** When the line nearest to the centre of k-space was taken. */
    public double centreSeconds(TimedRun run) {
        int[] own = lines[run.firstContrast];
        return IntStream.range(0, own.length)
                .boxed()
                .min(Comparator.comparingInt(i -> Math.abs(own[i] / shape.nz() - shape.ny() / 2)
                        + Math.abs(own[i] % shape.nz() - shape.nz() / 2)))
                .map(i -> seconds[run.firstContrast][i])
                .orElse(run.startSeconds);
    }

    /** Whether a run's lines go from one side of k-space to the other, along ky or kz. */
    public boolean sweeps(TimedRun run) {
        int[] own = lines[run.firstContrast];
        return timed
                && own.length > 2
                && Stream.<IntToDoubleFunction>of(line -> Math.floorDiv(line, shape.nz()), line -> line % shape.nz())
                        .map(axis -> Arrays.stream(own).mapToDouble(axis).toArray())
                        .anyMatch(k ->
                                Math.abs(new PearsonsCorrelation().correlation(k, seconds[run.firstContrast])) > 0.9);
    }

    /** How many of a contrast's lines were taken before a time. */
    public int linesBefore(int contrast, double timeSeconds) {
        int low = 0;
        // Not Arrays.binarySearch, which may find any of several equal times.
        for (int high = seconds[contrast].length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (seconds[contrast][middle] < timeSeconds) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
