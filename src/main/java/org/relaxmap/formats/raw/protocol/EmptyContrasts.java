package org.relaxmap.formats.raw.protocol;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** Names the flip angles and echoes whose records hold only zeros. */
public final class EmptyContrasts {
    private EmptyContrasts() {}

    /** The counter's values under which a series has several lines, all blank. Padding has one label, and is no contrast. */
    private static List<Integer> empty(Series series, Counter counter, int[] blank, Collection<Integer> measured) {
        return series.records().split(counter, blank).entrySet().stream()
                .filter(entry -> !measured.contains(entry.getKey())
                        && series.records()
                                        .values(Counter.KSPACE_ENCODING_STEP_1, entry.getValue())
                                        .size()
                                > 1)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** T1 from the other flip angles would be poorer than planned, or missing, so the user must choose. */
    public static void refuseFlipAngles(Series series, ReadOptions options) {
        List<Double> angles = Objects.requireNonNullElse(
                options.flipAnglesDeg(), series.protocol().readableFlipAngles());
        boolean inRepetition =
                series.values(Counter.SET).size() == 1 && series.protocol().distinctFlipAngles() > 1;
        List<Counter> counters = options.namesFlipCounter()
                ? Optional.ofNullable(options.flipCounter()).stream().toList()
                : inRepetition ? List.of(Counter.SET, Counter.REPETITION) : List.of(Counter.SET);
        for (Counter counter : counters) {
            List<Integer> measured = series.values(counter);
            List<Integer> empty = empty(series, counter, series.omissions().blank(), Set.copyOf(measured));
            if (!empty.isEmpty()) {
                int value = empty.getFirst();
                int place =
                        (int) measured.stream().filter(other -> other < value).count();
                boolean known = angles.size() == measured.size() + empty.size();
                throw new BadInputException(series.name() + ": The records of "
                        + (known ? "the flip angle " + Notes.number(angles.get(place)) + "°" : "one flip angle")
                        + " (" + series.encoding().stored(counter) + " = " + value
                        + ") hold only zeros: it was not acquired, or the converter lost "
                        + "its samples. Convert the scan again, or remove those records to fit the other flip angles.");
            }
        }
    }

    /** @param counter the one that holds the flip angle, if any */
    public static void reportEchoes(List<ContrastRecords> images, @Nullable Counter counter, Notes notes) {
        if (counter == Counter.CONTRAST) {
            return;
        }
        for (ContrastRecords image : images) {
            Run run = image.run();
            if (image.echo() == run.echoes().firstKey()) {
                Series series = run.series();
                int[] blank = series.records()
                        .split(counter, series.omissions().blank())
                        .getOrDefault(run.number(), new int[0]);
                List<Integer> empty =
                        empty(series, Counter.CONTRAST, blank, run.echoes().keySet());
                if (!empty.isEmpty()) {
                    double angle = image.contrast().flipAngleDeg();
                    int first = series.firstEcho();
                    notes.doubt(
                            FindingKind.CONTRAST_EMPTY,
                            "The records of echo "
                                    + Notes.numbers(empty.stream()
                                            .map(echo -> echo - first + 1)
                                            .toList())
                                    + " (contrast = " + Notes.numbers(empty) + ")"
                                    + (Double.isNaN(angle) ? "" : " at the flip angle " + Notes.number(angle) + "°")
                                    + " hold only zeros, and were left out. The maps come from the other echoes. Convert the scan again if it was acquired.");
                }
            }
        }
    }
}
