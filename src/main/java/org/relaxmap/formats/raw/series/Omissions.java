package org.relaxmap.formats.raw.series;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.RecordTable.FlaggedRecord;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * The records that a series went without although they stood for its lines. A message about missing lines must name them,
 * or it would blame the acquisition.
 *
 * @param blank those that hold only zeros, as some writers store a line that was not acquired
 * @param flagged those that a flag left out, and whose lines no imaging record holds
 * @param flaggedCounts how many of those have each role, in words
 */
public record Omissions(int[] blank, List<FlaggedRecord> flagged, String flaggedCounts) {
    static final Omissions NONE = new Omissions(new int[0], List.of(), "");

    static Omissions of(Series series, int[] blank) {
        RecordTable table = series.records();
        List<FlaggedRecord> flagged =
                Stream.concat(table.flagged().stream(), noiseAmongLines(series)).toList();
        if (flagged.isEmpty()) {
            return new Omissions(blank, List.of(), "");
        }
        long[] places =
                Arrays.stream(series.imaging()).mapToLong(table::place).sorted().toArray();
        Set<Integer> lengths =
                series.readouts().stream().map(SampleLayout::samples).collect(Collectors.toSet());
        List<FlaggedRecord> lost = flagged.stream()
                .filter(record ->
                        lengths.contains((int) record.samples()) && Arrays.binarySearch(places, record.place()) < 0)
                .toList();
        Map<RecordRole, Long> counts =
                lost.stream().collect(Collectors.groupingBy(FlaggedRecord::role, TreeMap::new, Collectors.counting()));
        return new Omissions(
                blank,
                lost,
                counts.entrySet().stream()
                        .map(entry -> table.count(entry.getKey(), entry.getValue()))
                        .collect(Collectors.joining(" and ")));
    }

    /** True noise records come before the image lines or after them, or all have one label. */
    private static Stream<FlaggedRecord> noiseAmongLines(Series series) {
        RecordTable table = series.records();
        var span = Arrays.stream(series.imaging()).summaryStatistics();
        int[] among = table.withRole(RecordRole.NOISE)
                .filter(record -> record > span.getMin() && record < span.getMax())
                .toArray();
        var ky = table.column(Counter.KSPACE_ENCODING_STEP_1);
        return table.values(Counter.KSPACE_ENCODING_STEP_1, among).size() < 2
                ? Stream.empty()
                : Arrays.stream(among)
                        .mapToObj(record -> new FlaggedRecord(
                                RecordRole.NOISE,
                                (char) table.layout(record).samples(),
                                (char) ky.get(record),
                                table.place(record)));
    }

    void report(Notes notes) {
        if (blank.length > 0) {
            notes.note(
                    FindingKind.RECORDS_LEFT_OUT,
                    "Left out " + Notes.count(blank.length, "record")
                            + " of zeros, whose lines count as not acquired.");
        }
        // Dummy shots and navigators all have one label, which need not be an acquired line's.
        if (flaggedRows(0, Character.MAX_VALUE) > 1) {
            notes.warn(FindingKind.RECORDS_LEFT_OUT, ofFlagged());
        }
    }

    /** How many values of ky near one have lost a line to a flag. */
    public long flaggedRows(int ky, int within) {
        return flagged.stream()
                .mapToInt(FlaggedRecord::ky)
                .filter(row -> Math.abs(row - ky) <= within)
                .distinct()
                .count();
    }

    private String ofFlagged() {
        return "Left out " + flaggedCounts
                + " on lines that no imaging record holds. If they are image lines, clear that flag in the file.";
    }

    /** Adds the explanation to any refusal of a step. */
    public <T> T explain(Supplier<T> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + explanation(), e);
        }
    }

    /** Sentences to add to a message, each after a space. */
    public String explanation() {
        return (blank.length == 0 ? "" : " Left out " + Notes.count(blank.length, "record") + " of zeros.")
                + (flagged.isEmpty() ? "" : " " + ofFlagged());
    }
}
