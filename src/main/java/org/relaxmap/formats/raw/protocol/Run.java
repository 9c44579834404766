package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.series.Series;

/**
 * The records of one flip angle in one series.
 *
 * @param number the flip-angle counter's value
 * @param echoes the records of each value of the echo counter
 */
public record Run(Series series, int number, SortedMap<Integer, int[]> echoes) {
    /** @param counter null if the series has one flip angle */
    static List<Run> of(Series series, @Nullable Counter counter) {
        RecordTable table = series.records();
        Counter echo = counter == Counter.CONTRAST ? null : Counter.CONTRAST;
        List<Run> runs = new ArrayList<>();
        SortedMap<Integer, int[]> flips = table.split(counter, series.imaging());
        Limit.CONTRASTS.check(flips.size());
        flips.forEach((number, records) -> {
            runs.add(new Run(series, number, table.split(echo, records)));
            Limit.CONTRASTS.check(runs.getLast().echoes.size());
        });
        return runs;
    }
}
