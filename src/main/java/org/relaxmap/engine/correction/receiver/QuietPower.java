package org.relaxmap.engine.correction.receiver;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Each run's level in cells that should hold noise alone. Whatever else is there adds power, and unevenly: a spike to a
 * line, interference to some cells, and leaking signal to the lines that have most of it. So loud lines are not counted,
 * and suspect cells are dropped until the rest behave as noise does.
 */
final class QuietPower {
    /** Standard deviations: for one value among many, and for one test. */
    private static final double OUTLYING = 5;

    private static final double SIGNIFICANT = 2;
    private static final double MAD_TO_DEVIATION = 1.4826;

    /** The share by which a cell's noise may differ between runs, as the head's load on a coil does. */
    private static final double CELL_DRIFT = 0.03;

    /** How far above the lower quartile a cell's noise may lie, since no whitening is exact. */
    private static final double FLOOR_SPREAD = 1.15;

    /** Signal shows sooner in the inner lines, but these chose the mixtures, so their powers scatter widely. */
    private static final double INNER_WEIGHT = 0.25;

    /** A weaker correlation with the signal is significant in a large scan, but harmless. */
    private static final double MIN_CORRELATION = 0.05;

    private static final int MIN_CELLS = 3;

    /** What signal may add to an amplitude unseen: always, for each unit of the loud cells' power over the noise's, and at most. */
    private static final double MIN_ERROR = 0.001;

    private static final double LEAK = 2e-5;
    private static final double MAX_LEAK = 0.01;

    /** What interference in the cells that were dropped may add to the others, for each unit of its power over the noise's. */
    private static final double SPILL = 0.01;

    /**
     * One mixture of coils in one band of planes.
     *
     * @param powers [run][line], the mean over the band
     * @param samples how many a line has in it
     * @param inner its mean power in the inner lines
     * @param outer that in these lines
     */
    record NoiseCell(double[][] powers, int samples, double inner, double outer) {
        double contrast() {
            return inner / outer;
        }
    }

    private final int runs;
    /** For each run, those that count. */
    private final List<int[]> lines;

    private QuietPower(List<NoiseCell> cells, int runs) {
        this.runs = runs;
        lines = IntStream.range(0, runs)
                .mapToObj(run -> typical(byLine(cells, run)))
                .toList();
    }

    /** @param loud other cells, which hold signal */
    static List<LogLevel> levels(List<NoiseCell> cells, List<NoiseCell> loud, int runs) {
        if (cells.size() >= MIN_CELLS) {
            var power = new QuietPower(cells, runs);
            for (List<NoiseCell> kept = power.nearFloor(cells);
                    kept.size() >= MIN_CELLS;
                    kept = kept.subList(0, kept.size() / 2)) {
                if (power.agree(kept) && !power.follow(kept, loud)) {
                    return power.levels(kept, cells, loud);
                }
            }
        }
        return Collections.nCopies(runs, LogLevel.UNKNOWN);
    }

    /** The least suspect first. They are ranked by all runs alike, so that the choice favours none. */
    private List<NoiseCell> nearFloor(List<NoiseCell> cells) {
        double[] loudness = cells.stream()
                .mapToDouble(cell -> IntStream.range(0, runs)
                                .mapToDouble(run -> logPower(cell, run))
                                .sum()
                        / runs)
                .toArray();
        double floor = StatUtils.percentile(loudness, 25) + Math.log(FLOOR_SPREAD);
        return IntStream.range(0, cells.size())
                .filter(i -> loudness[i] < floor + SIGNIFICANT / Math.sqrt(lineCount() * cells.get(i).samples))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> loudness[i] + INNER_WEIGHT * Math.log(cells.get(i).contrast())))
                .map(cells::get)
                .toList();
    }

    /** Whether each run's ratio to the first scatters no more than noise does. */
    private boolean agree(List<NoiseCell> cells) {
        int n = cells.size();
        return IntStream.range(1, runs).allMatch(run -> {
            double[] ratios = cells.stream()
                    .mapToDouble(cell -> logPower(cell, run) - logPower(cell, 0))
                    .toArray();
            double variance = cells.stream()
                            .mapToDouble(
                                    cell -> (1.0 / lines.get(run).length + 1.0 / lines.getFirst().length) / cell.samples
                                            + CELL_DRIFT * CELL_DRIFT)
                            .sum()
                    / n;
            return StatUtils.variance(ratios) < variance * (1 + OUTLYING * Math.sqrt(2.0 / n));
        });
    }

    /** Whether the cells have more power in the lines that have more signal. */
    private boolean follow(List<NoiseCell> cells, List<NoiseCell> loud) {
        return !loud.isEmpty()
                && IntStream.range(0, runs)
                                        .mapToDouble(run -> new PearsonsCorrelation()
                                                .correlation(counted(cells, run), counted(loud, run)))
                                        .sum()
                                / runs
                        > Math.max(MIN_CORRELATION, SIGNIFICANT / Math.sqrt(lineCount()));
    }

    private double[] counted(List<NoiseCell> cells, int run) {
        double[] powers = byLine(cells, run);
        return Arrays.stream(lines.get(run)).mapToDouble(line -> powers[line]).toArray();
    }

    private int lineCount() {
        return lines.stream().mapToInt(own -> own.length).sum();
    }

    private double logPower(NoiseCell cell, int run) {
        return Math.log(mean(cell.powers[run], lines.get(run)));
    }

    private List<LogLevel> levels(List<NoiseCell> kept, List<NoiseCell> all, List<NoiseCell> loud) {
        double signal = loud.stream().mapToDouble(NoiseCell::outer).max().orElse(0) / kept.getLast().outer;
        double leak = Math.clamp(LEAK * signal, MIN_ERROR, MAX_LEAK);
        double[] excess = IntStream.range(0, runs)
                .mapToDouble(run -> StatUtils.mean(counted(all, run)) / StatUtils.mean(counted(kept, run)))
                .toArray();
        return IntStream.range(0, runs)
                .mapToObj(run ->
                        level(counted(kept, run), Math.hypot(leak, SPILL * (excess[run] - StatUtils.min(excess)))))
                .toList();
    }

    private static LogLevel level(double[] powers, double leak) {
        double mean = StatUtils.mean(powers);
        double scatter = Math.sqrt(StatUtils.variance(powers) / powers.length) / mean;
        return new LogLevel(Math.log(mean) / 2, Math.hypot(scatter / 2, leak));
    }

    /** The mean over the cells. */
    private static double[] byLine(List<NoiseCell> cells, int run) {
        double[] powers = new double[cells.getFirst().powers[run].length];
        for (NoiseCell cell : cells) {
            for (int line = 0; line < powers.length; line++) {
                powers[line] += cell.powers[run][line] / cells.size();
            }
        }
        return powers;
    }

    /** The places of the values that are not far above the rest. */
    private static int[] typical(double[] values) {
        double median = new Median().evaluate(values);
        double deviation = MAD_TO_DEVIATION
                * new Median()
                        .evaluate(Arrays.stream(values)
                                .map(value -> Math.abs(value - median))
                                .toArray());
        return IntStream.range(0, values.length)
                .filter(i -> !(values[i] > median + OUTLYING * deviation))
                .toArray();
    }

    private static double mean(double[] values, int[] places) {
        double sum = 0;
        for (int place : places) {
            sum += values[place];
        }
        return sum / places.length;
    }
}
