package org.relaxmap.formats.raw.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * The line nearest the centre of k-space under each value of one counter, with the other counters held. How they differ
 * shows what the counter holds.
 *
 * @param records by the counter's value; one that lacks the line is absent
 */
record CentralLines(Measurement source, SortedMap<Integer, Integer> records) {
    /** What the samples do along a counter. */
    enum Domain {
        K_SPACE,
        IMAGE,
        UNCLEAR
    }

    private static final int CENTRAL_SAMPLES = 4;

    /** How many times more concentrated the energy must be in one domain than in the other. */
    private static final double CLEAR = 2.5;

    /** From one echo to the next the energy falls by more than this, and from one average to the next by less. */
    private static final double MIN_DECAY = 0.02;

    static CentralLines along(Counter counter, Series series, ReadOptions options) {
        RecordTable table = series.records();
        int[] chosen = series.imaging();
        for (Counter held : List.of(
                Counter.KSPACE_ENCODING_STEP_1,
                Counter.KSPACE_ENCODING_STEP_2,
                Counter.SLICE,
                Counter.CONTRAST,
                Counter.SET,
                Counter.REPETITION,
                Counter.PHASE)) {
            if (held != counter) {
                List<Integer> values = table.values(held, chosen);
                int wanted = switch (held) {
                    case KSPACE_ENCODING_STEP_1, KSPACE_ENCODING_STEP_2 -> series.statedCentre(held, options);
                    case SLICE -> values.get(values.size() / 2);
                    default -> 0;
                };
                int nearest = Collections.min(values, Comparator.comparingInt(value -> Math.abs(value - wanted)));
                chosen = Arrays.stream(chosen)
                        .filter(r -> table.column(held).get(r) == nearest)
                        .toArray();
            }
        }
        SortedMap<Integer, Integer> records = new TreeMap<>();
        table.split(counter, chosen).forEach((value, some) -> records.put(value, measured(series.source(), some)));
        return new CentralLines(series.source(), records);
    }

    /** The last of a line's records, since dummy shots come first, unless it is as bright as a navigator. */
    private static int measured(Measurement source, int[] records) {
        int first = Arrays.stream(records).min().orElseThrow();
        int last = Arrays.stream(records).max().orElseThrow();
        return first < last && source.energy(last) > 2 * source.energy(first) ? first : last;
    }

    /** Partitions hold their energy in a few central values, and slices theirs in a few of their Fourier transform. */
    Domain domain(List<Integer> values) {
        int count = values.getLast() - values.getFirst() + 1;
        if (count > Limit.PARTITIONS.most()) {
            return Domain.UNCLEAR;
        }
        int coils = source.records().layout(records.firstEntry().getValue()).coils();
        float[][] columns = new float[coils * (2 * CENTRAL_SAMPLES + 1)][2 * count];
        records.forEach((value, record) -> copyCentre(record, columns, 2 * (value - values.getFirst())));
        double[] stored = new double[count];
        double[] transformed = new double[count];
        var fft = new CentredFft(count);
        float[] spectrum = new float[2 * count];
        for (float[] column : columns) {
            fft.transform(column, 0, spectrum, 0, true);
            Energy.addByPosition(column, stored);
            Energy.addByPosition(spectrum, transformed);
        }
        double ratio = concentration(stored) / concentration(transformed);
        return ratio > CLEAR ? Domain.K_SPACE : ratio < 1 / CLEAR ? Domain.IMAGE : Domain.UNCLEAR;
    }

    private void copyCentre(int record, float[][] columns, int at) {
        SampleLayout layout = source.records().layout(record);
        float[] samples = source.samples(record);
        int centre = layout.centreSample() > 0 ? layout.centreSample() : layout.samples() / 2;
        for (int column = 0; column < columns.length; column++) {
            int sample = centre - CENTRAL_SAMPLES + column / layout.coils();
            if (sample >= 0 && sample < layout.samples()) {
                System.arraycopy(
                        samples, 2 * (column % layout.coils() * layout.samples() + sample), columns[column], at, 2);
            }
        }
    }

    /** One over the number of values that share the energy. */
    private static double concentration(double[] energies) {
        double total = Arrays.stream(energies).sum();
        return Arrays.stream(energies)
                .map(energy -> energy / total * (energy / total))
                .sum();
    }

    /** Whether there is a line for each of these echo times, and the later is always the fainter. */
    boolean decaysOver(List<Double> echoTimes) {
        if (records.size() != echoTimes.size()) {
            return false;
        }
        double[] energies =
                records.values().stream().mapToDouble(source::energy).toArray();
        return IntStream.range(1, energies.length)
                .allMatch(i ->
                        Math.signum(echoTimes.get(i) - echoTimes.get(i - 1)) * Math.log(energies[i - 1] / energies[i])
                                > MIN_DECAY);
    }

    /** Whether they were taken in one go, as echoes are. Flip angles are not, since each needs its steady state. */
    boolean areSimultaneous(Series series) {
        var numbers = records.values().stream().mapToInt(record -> record).summaryStatistics();
        var own = records.values().stream().mapToLong(series.records()::stamp).summaryStatistics();
        var all = Arrays.stream(series.imaging())
                .mapToLong(series.records()::stamp)
                .summaryStatistics();
        return numbers.getMax() - numbers.getMin() < records.size()
                || 20 * (own.getMax() - own.getMin()) < all.getMax() - all.getMin();
    }
}
