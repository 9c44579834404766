package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.protocol.FlipCounter;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.Energy;

/** Records of the same line are averaged. This makes sure that they are repeats, and not contrasts in disguise. */
public final class Repeats {

    /** Near the centre of k-space, noise and drift stay well below this share of the signal. */
    private static final double UNLIKE = 0.1;

    /** Repeats that differ by this share cancel 3 % of the signal. Breathing turns a late echo by less. */
    private static final double CANCELLING = 0.5;

    /** No outer line has this many times the energy of its repeat. */
    private static final double UNENCODED = 30;

    private static final int CENTRAL_ROWS = 2;
    private static final int CENTRAL_SAMPLES = 3;
    private static final int MAX_COMPARED = 8;

    /** The most by which a line's repeats differ, as shares of the signal: sample by sample, and in size alone. */
    private record Mismatch(double samples, double size) {}

    private Repeats() {}

    /** @param surplus whether the header lists more flip angles than were found */
    public static void check(ContrastLines lines, boolean surplus, ReadOptions options, Notes notes) {
        if (lines.noiseShare() == 1) {
            return;
        }
        Set<Counter> counters = differingCounters(lines);
        String repeats = "Records of the same line that differ in "
                + (counters.isEmpty()
                        ? "no counter"
                        : counters.stream().map(Counter::toString).collect(Collectors.joining(" and ")));
        boolean averages = counters.equals(Set.of(Counter.AVERAGE));
        refuseNavigators(lines, repeats);
        Mismatch mismatch = Arrays.stream(lines.central(CENTRAL_ROWS))
                .filter(line -> lines.repeats(line) > 1)
                .limit(1)
                .mapToObj(line -> mismatch(lines, line))
                .findFirst()
                .orElse(new Mismatch(0, 0));
        boolean unlike = mismatch.samples > UNLIKE;
        boolean doubtful = averages ? unlike && surplus : unlike || surplus;
        if (doubtful && !options.namesFlipCounter()) {
            throw new BadInputException(repeats + " may not be repeats: "
                    + (unlike ? "their signals differ" : "the header lists more flip angles than were found")
                    + ". " + FlipCounter.REMEDY
                    + " The option flipAnglesDeg gives angles that the header lacks. Echoes that no counter tells apart must be "
                    + "numbered in the counter contrast, and dummy scans and navigators flagged.");
        } else if (unlike) {
            boolean harmful = mismatch.size > UNLIKE || mismatch.samples > CANCELLING;
            notes.find(Finding.of(
                    FindingKind.UNLIKE_REPEATS,
                    harmful ? Severity.DOUBTFUL : Severity.CAUTION,
                    repeats + " were averaged, although their signals differ by more than a tenth. Motion, drift, "
                            + "a change of gain or a wrong flipAngleCounter would do that."));
        } else if (averages || options.namesFlipCounter()) {
            notes.interpret(repeats + " were averaged.");
        } else {
            notes.warn(
                    FindingKind.REPEATS_AVERAGED,
                    repeats + " were averaged as repeats. If they are flip angles, say so with the options "
                            + "flipAngleCounter and flipAnglesDeg.");
        }
    }

    private static Set<Counter> differingCounters(ContrastLines lines) {
        Set<Counter> counters = EnumSet.noneOf(Counter.class);
        int[] records = lines.records();
        for (Counter counter : Counter.values()) {
            RecordTable.RecordColumn column = lines.reader().source().records().column(counter);
            for (int i = 1; i < records.length; i++) {
                if (lines.lines()[i] == lines.lines()[i - 1] && column.get(records[i]) != column.get(records[i - 1])) {
                    counters.add(counter);
                    break;
                }
            }
        }
        return counters;
    }

    /** A navigator after every line has that line's counters, and agrees with it only at the centre. */
    private static void refuseNavigators(ContrastLines lines, String repeats) {
        int[] outer = Arrays.stream(lines.outermost(MAX_COMPARED))
                .filter(line -> lines.repeats(line) > 1)
                .toArray();
        long unequal = Arrays.stream(outer)
                .mapToObj(line -> Arrays.stream(lines.records(), lines.start(line), lines.start(line + 1))
                        .limit(MAX_COMPARED)
                        .mapToDouble(lines.reader().source()::energy)
                        .summaryStatistics())
                .filter(energies -> energies.getMax() > UNENCODED * energies.getMin())
                .count();
        if (unequal > MAX_COMPARED / 2) {
            throw new BadInputException(
                    repeats + " are no repeats: far from the centre of k-space, one has many times the "
                            + "other's signal. They may be navigators or dummy scans that lack their flag (23 or 27). Flag them, or remove them.");
        }
    }

    private static Mismatch mismatch(ContrastLines lines, int line) {
        RecordReader reader = lines.reader();
        int nx = reader.grid().x().size();
        int start = lines.start(line);
        float[] first = new float[reader.lineLength()];
        float[] other = new float[first.length];
        lines.readFirst(line, first);
        var most = new Mismatch(0, 0);
        for (int at = start + 1; at < start + Math.min(lines.repeats(line), MAX_COMPARED); at++) {
            reader.read(lines.records(), at, at + 1, other);
            double difference = 0;
            double signal = Double.MIN_NORMAL;
            for (int i = 0; i < first.length; i++) {
                if (Math.abs(i / 2 % nx - nx / 2) <= CENTRAL_SAMPLES) {
                    difference += Math.pow((double) first[i] - other[i], 2);
                    signal += Math.pow(((double) first[i] + other[i]) / 2, 2);
                }
            }
            double size = Math.abs(Math.log(Energy.of(other) / Energy.of(first))) / 2;
            most = new Mismatch(Math.max(most.samples, Math.sqrt(difference / signal)), Math.max(most.size, size));
        }
        return most;
    }
}
