package org.relaxmap.formats.raw.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.Energy;

/**
 * Finds dummy shots, navigators and noise that lack their flag, as Pulseq and home-made sequences write them. Such a
 * record has whatever counters were last set. Averaged into a line, or taken for one, it would pass for signal.
 */
final class StrayShots {
    private static final List<Counter> IMAGE =
            List.of(Counter.SLICE, Counter.CONTRAST, Counter.SET, Counter.REPETITION, Counter.PHASE, Counter.AVERAGE);

    /** Room for the number of any record. */
    private static final int RECORD_BITS = 22;

    private static final int MIN_LINES = 8;
    private static final int NEIGHBOURS = 4;
    private static final int CENTRAL_ROWS = 2;

    /** More lines than this with records to spare are a centre that was averaged by design. */
    private static final int MAX_CROWDED = 2;

    /** Outside the centre, no line has this many times the energy of all its neighbours. */
    private static final double TOO_BRIGHT = 30;

    /** A record with more of its energy in one sample was hit by a spike, which the engine repairs. */
    private static final double SPIKE_SHARE = 0.9;

    private final Series series;
    private final RecordTable table;
    private final Budget budget;
    private final int centre;
    private final BitSet strays = new BitSet();

    private StrayShots(Series series, ReadOptions options, Budget budget) {
        this.series = series;
        this.budget = budget;
        table = series.records();
        centre = line(
                series.statedCentre(Counter.KSPACE_ENCODING_STEP_1, options),
                series.statedCentre(Counter.KSPACE_ENCODING_STEP_2, options));
    }

    static Series remove(Series series, ReadOptions options, Budget budget, Notes notes) {
        BitSet strays = new StrayShots(series, options, budget).find();
        if (strays.isEmpty()) {
            return series;
        }
        notes.warn(
                FindingKind.RECORDS_LEFT_OUT,
                "Left out " + Notes.count(strays.cardinality(), "record") + " taken for dummy scans, "
                        + "navigators or noise without their flag: they repeat a line before its image begins, or hold an echo "
                        + "with no phase encoding far from the centre. Let the sequence flag them (27, 23 or 19).");
        return series.with(Series.without(series.imaging(), strays), series.omissions());
    }

    private BitSet find() {
        long[] byImage = Arrays.stream(series.imaging())
                .mapToLong(r -> table.key(IMAGE, r) >>> RECORD_BITS << RECORD_BITS | r)
                .sorted()
                .toArray();
        var lone = new BitSet();
        int start = Integer.MAX_VALUE;
        for (int from = 0, to = 0; from < byImage.length; from = to) {
            while (to < byImage.length && (byImage[to] ^ byImage[from]) >>> RECORD_BITS == 0) {
                to++;
            }
            int[] image = Arrays.stream(byImage, from, to)
                    .mapToInt(key -> (int) key & ((1 << RECORD_BITS) - 1))
                    .toArray();
            int[] lines = Arrays.stream(image).map(this::line).sorted().toArray();
            int[] distinct = IntStream.range(0, lines.length)
                    .filter(i -> i == 0 || lines[i] != lines[i - 1])
                    .toArray();
            if (distinct.length >= MIN_LINES) {
                examine(image, lines, distinct);
                start = Math.min(start, Series.without(image, strays)[0]);
            } else if (distinct.length == 1) {
                Arrays.stream(image).forEach(lone::set);
            }
            budget.step();
        }
        // Shots from before the counters were first set make an image of one line.
        BitSet early = lone.get(0, start < Integer.MAX_VALUE ? start : 0);
        if (early.stream().map(this::line).distinct().count() == 1) {
            strays.or(early);
        }
        return strays;
    }

    /**
     * @param image its records, in their order
     * @param lines the line of each, sorted
     * @param distinct where each line starts among them
     */
    private void examine(int[] image, int[] lines, int[] distinct) {
        int[] counts = new int[distinct.length];
        Arrays.setAll(counts, i -> (i + 1 < distinct.length ? distinct[i + 1] : lines.length) - distinct[i]);
        int usual = Arrays.stream(counts).sorted().toArray()[counts.length / 2];
        int[] crowded = IntStream.range(0, counts.length)
                .filter(i -> counts[i] > usual)
                .map(i -> lines[distinct[i]])
                .toArray();
        boolean byDesign = crowded.length > MAX_CROWDED;
        IntStream.concat(
                        IntStream.of(line(image[0]), line(image[image.length - 1]), 0),
                        byDesign ? IntStream.empty() : Arrays.stream(crowded))
                .distinct()
                .filter(line -> distance(line, centre) > CENTRAL_ROWS && Arrays.binarySearch(lines, line) >= 0)
                .forEach(line -> markUnencoded(image, line));
        markLeading(Series.without(image, strays), byDesign ? Integer.MAX_VALUE : usual);
    }

    private void markUnencoded(int[] image, int line) {
        int[] others =
                Arrays.stream(image).filter(record -> line(record) != line).toArray();
        double brightest = Arrays.stream(others)
                .mapToLong(record -> (long) distance(line(record), line) << Integer.SIZE | record)
                .sorted()
                .limit(NEIGHBOURS)
                .mapToDouble(key -> series.source().energy((int) key))
                .max()
                .orElseThrow();
        for (int record : image) {
            if (line(record) == line) {
                budget.step();
                float[] samples = series.source().samples(record);
                double energy = Energy.of(samples);
                double peak = StatUtils.max(Energy.addByPosition(
                        samples, new double[table.layout(record).samples()]));
                if (energy > TOO_BRIGHT * brightest && peak < SPIKE_SHARE * energy) {
                    strays.set(record);
                }
            }
        }
    }

    /** Of the records that come before any other line's, those that their line can spare or that fit no other. */
    private void markLeading(int[] image, int usual) {
        int first = line(image[0]);
        int own = (int)
                Arrays.stream(image).filter(record -> line(record) == first).count();
        Set<Integer> lengths = Arrays.stream(image)
                .filter(record -> line(record) != first)
                .mapToObj(record -> table.layout(record).samples())
                .collect(Collectors.toSet());
        for (int i = 0; i < image.length && line(image[i]) == first; i++) {
            if (i < own - usual || !lengths.contains(table.layout(image[i]).samples())) {
                strays.set(image[i]);
            }
        }
    }

    private int line(int record) {
        return line(
                table.column(Counter.KSPACE_ENCODING_STEP_1).get(record),
                table.column(Counter.KSPACE_ENCODING_STEP_2).get(record));
    }

    private static int line(int ky, int kz) {
        return ky << Character.SIZE | kz;
    }

    private static int distance(int line, int other) {
        return Math.max(
                Math.abs((line >>> Character.SIZE) - (other >>> Character.SIZE)), Math.abs((char) line - (char) other));
    }
}
