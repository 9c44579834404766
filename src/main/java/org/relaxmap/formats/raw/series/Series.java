package org.relaxmap.formats.raw.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * The records of one measurement that make images. They hold one run, which is one flip angle, or several.
 *
 * @param imaging with the calibration lines that are embedded among them
 * @param reference calibration lines that were acquired apart
 */
public record Series(
        Measurement source, EncodingSpace encoding, int coils, int[] imaging, int[] reference, Omissions omissions) {
    private static final int BODY_COIL_CHANNELS = 2;

    /** Leaves out what is no measurement of a line, and lets each counter stand for what it holds. */
    public static Series of(Measurement source, ReadOptions options, Budget budget, Notes notes) {
        Series series =
                CounterUse.settle(select(source, budget, notes), options, notes).withBlankSlices(notes);
        series.omissions.report(notes);
        return StrayShots.remove(series, options, budget, notes);
    }

    /** The calibration lines of a measurement of their own, with their counters read as this series' are. */
    public Series calibrationIn(Measurement other) {
        encoding.exchanges().forEach(pair -> other.records().exchange(pair.getFirst(), pair.getLast()));
        int[] lines = withCoils(other.records(), RecordRole.CALIBRATION, coils)
                .filter(r -> !other.isBlank(r))
                .toArray();
        if (lines.length == 0) {
            throw new BadInputException(
                    other.name() + ": Its calibration lines hold only zeros. Convert it again, or leave it out.");
        }
        return new Series(other, encoding, coils, lines, lines, Omissions.NONE);
    }

    private static Series select(Measurement source, Budget budget, Notes notes) {
        RecordTable records = source.records();
        records.leftOut().forEach((role, count) -> notes.interpret("Left out " + records.count(role, count) + "."));
        if (records.empty() > 0) {
            notes.warn(
                    FindingKind.RECORDS_LEFT_OUT,
                    "Left out " + Notes.count(records.empty(), "record") + " without samples.");
        }
        int coils = coils(source, notes);
        int[] withCoils = withCoils(records, RecordRole.IMAGING, coils).toArray();
        int space = Arrays.stream(withCoils)
                .map(r -> records.layout(r).encoding())
                .min()
                .orElseThrow();
        int[] imaging = Arrays.stream(withCoils)
                .filter(r -> records.layout(r).encoding() == space)
                .toArray();
        if (imaging.length < withCoils.length) {
            notes.warn(
                    FindingKind.RECORDS_LEFT_OUT,
                    "Left out " + Notes.count(withCoils.length - imaging.length, "record")
                            + " of other encoding spaces than number " + space + ".");
        }
        EncodingSpace encoding = EncodingSpace.of(source, space);
        checkCartesian(encoding.stated(), records.layout(imaging[0]), notes);
        int[] calibration = withCoils(records, RecordRole.CALIBRATION, coils).toArray();
        var blank = new BitSet();
        IntStream.concat(Arrays.stream(imaging), Arrays.stream(calibration))
                .filter(record -> {
                    budget.step();
                    return source.isBlank(record);
                })
                .forEach(blank::set);
        int[] measured = without(imaging, blank);
        if (measured.length == 0) {
            throw new BadInputException("All its " + RecordRole.IMAGING.count(imaging.length) + " hold only zeros, so "
                    + "nothing was measured, or the converter lost the samples. Convert it again, or leave it out.");
        }
        Series series = new Series(source, encoding, coils, measured, without(calibration, blank), Omissions.NONE)
                .withEmbeddedLines(space, notes);
        return series.with(series.imaging, Omissions.of(series, blank.stream().toArray()));
    }

    static int[] without(int[] records, BitSet unwanted) {
        return Arrays.stream(records).filter(record -> !unwanted.get(record)).toArray();
    }

    public Series with(int[] otherImaging, Omissions otherOmissions) {
        return new Series(source, encoding, coils, otherImaging, reference, otherOmissions);
    }

    /** Changes the measurement's table, so this series is not to be used again. */
    Series exchanged(Counter holder, Counter proper) {
        EncodingSpace exchanged = encoding.exchanged(holder, proper, span(holder));
        records().exchange(holder, proper);
        return new Series(source, exchanged, coils, imaging, reference, omissions);
    }

    /** A 2-D slice of zeros keeps its place in the stack. */
    private Series withBlankSlices(Notes notes) {
        Set<Integer> measured = Set.copyOf(values(Counter.SLICE));
        var kept = new BitSet();
        Arrays.stream(omissions.blank())
                .filter(r -> records().layout(r).role() == RecordRole.IMAGING
                        && !measured.contains(records().column(Counter.SLICE).get(r)))
                .forEach(kept::set);
        if (kept.isEmpty() || values(Counter.KSPACE_ENCODING_STEP_2).size() > 1) {
            return this;
        }
        notes.warn(
                FindingKind.SLICE_EMPTY,
                "The records with slice = "
                        + Notes.numbers(
                                records().values(Counter.SLICE, kept.stream().toArray()))
                        + " hold only zeros, so the maps are empty there.");
        return with(
                IntStream.concat(Arrays.stream(imaging), kept.stream()).toArray(),
                new Omissions(without(omissions.blank(), kept), omissions.flagged(), omissions.flaggedCounts()));
    }

    public static IntStream withCoils(RecordTable records, RecordRole role, int coils) {
        return records.withRole(role).filter(r -> records.layout(r).coils() == coils);
    }

    /** Body-coil records are not always flagged, but have one or two channels where the array has more. */
    private static int coils(Measurement source, Notes notes) {
        RecordTable records = source.records();
        TreeMap<Integer, Integer> counts = new TreeMap<>();
        records.withRole(RecordRole.IMAGING)
                .forEach(r -> counts.merge(records.layout(r).coils(), 1, Integer::sum));
        int coils =
                source.header().receiverChannels().filter(counts::containsKey).orElseGet(counts::lastKey);
        counts.remove(coils);
        counts.forEach((channels, count) -> {
            if (channels > BODY_COIL_CHANNELS) {
                throw new BadInputException("The sizes contradict each other: some imaging records have " + coils
                        + " channels and others " + channels
                        + ". Either a coil was switched on or off during the scan, which must then be "
                        + "repeated, or the file holds several measurements: convert each to a file of its own.");
            }
            notes.warn(
                    FindingKind.RECORDS_LEFT_OUT,
                    "Left out " + Notes.count(count, "record") + " with " + Notes.count(channels, "channel")
                            + " instead of " + coils + ", taken for a body-coil scan.");
        });
        source.header()
                .receiverChannels()
                .filter(stated -> stated != coils)
                .ifPresent(stated -> notes.warn(
                        FindingKind.HEADER_MISMATCH,
                        "The header states " + Notes.count(stated, "receiver channel") + " but the records have "
                                + coils + ", which were used."));
        return coils;
    }

    private static void checkCartesian(StatedEncoding encoding, SampleLayout readout, Notes notes) {
        String trajectory = encoding.trajectory();
        if (trajectory.isEmpty() && !readout.hasTrajectory()) {
            notes.interpret("The header names no trajectory and the records store none, so it was taken as Cartesian.");
        } else if (!trajectory.equals(StatedEncoding.CARTESIAN)) {
            throw StatedEncoding.notCartesian("the header calls it " + Notes.quoted(trajectory));
        }
        if (encoding.multiband()) {
            throw new BadInputException("The scan excites several slices at once (multiband), which Relaxmap cannot "
                    + "separate. Acquire it in 3-D, or one slice at a time.");
        }
    }

    /** Calibration lines of the scan's own sequence are image data too. A separate scan's have another contrast. */
    private Series withEmbeddedLines(int space, Notes notes) {
        if (reference.length == 0) {
            return this;
        }
        RecordTable records = records();
        long[] places =
                Arrays.stream(imaging).mapToLong(records::place).sorted().toArray();
        Set<Integer> echoes = Set.copyOf(values(Counter.CONTRAST));
        Set<Integer> sets = Set.copyOf(values(Counter.SET));
        int[] fresh = Arrays.stream(reference)
                .filter(r -> records.layout(r).encoding() == space
                        && echoes.contains(records.column(Counter.CONTRAST).get(r))
                        && sets.contains(records.column(Counter.SET).get(r))
                        && Arrays.binarySearch(places, records.place(r)) < 0)
                .toArray();
        boolean embedded = switch (encoding.stated().calibration()) {
            case EMBEDDED -> fresh.length > 0;
            case SEPARATE -> false;
            case UNSTATED -> fresh.length == reference.length && longest(reference) == longest(imaging);
        };
        if (!embedded) {
            return this;
        }
        notes.interpret("The calibration lines are embedded in the scan, and were used as image data too.");
        int[] all =
                IntStream.concat(Arrays.stream(imaging), Arrays.stream(fresh)).toArray();
        return new Series(source, encoding, coils, all, new int[0], omissions);
    }

    private int longest(int[] some) {
        return Arrays.stream(some).map(r -> records().layout(r).samples()).max().orElse(0);
    }

    public RecordTable records() {
        return source.records();
    }

    public MeasurementHeader header() {
        return source.header();
    }

    public StatedProtocol protocol() {
        return source.protocol();
    }

    public String name() {
        return source.name();
    }

    /** The different values of a counter among the imaging records, ascending. */
    public List<Integer> values(Counter counter) {
        return records().values(counter, imaging);
    }

    /** From a counter's least value to its greatest, both counted. */
    int span(Counter counter) {
        List<Integer> values = values(counter);
        return values.getLast() - values.getFirst() + 1;
    }

    /** The echo counter's lowest value, be that echo measured or blank. */
    public int firstEcho() {
        return IntStream.concat(Arrays.stream(imaging), Arrays.stream(omissions.blank()))
                .map(records().column(Counter.CONTRAST)::get)
                .min()
                .orElseThrow();
    }

    /** The centre of a phase-encoding counter as far as the options and the header tell it. */
    int statedCentre(Counter counter, ReadOptions options) {
        int axis = counter == Counter.KSPACE_ENCODING_STEP_1 ? 0 : 1;
        List<Integer> given = options.kspaceCentre();
        if (given != null && axis < given.size()) {
            return given.get(axis);
        }
        List<Integer> values = values(counter);
        int middle = (axis == 0 ? encoding.encoded().y() : encoding.encoded().z()).size() / 2;
        return Stream.of(
                        encoding.limits(counter)
                                .map(StatedEncoding.CounterRange::centre)
                                .orElse(0),
                        middle)
                .filter(centre -> centre > values.getFirst() && centre <= values.getLast())
                .findFirst()
                .orElse((values.getFirst() + values.getLast() + 1) / 2);
    }

    /** The different layouts of the imaging records, in an order that does not depend on theirs. */
    public List<SampleLayout> readouts() {
        return Arrays.stream(imaging)
                .mapToObj(records()::layout)
                .distinct()
                .sorted(Comparator.comparing(SampleLayout::toString))
                .toList();
    }
}
