package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.series.ImagingRun;

/**
 * The records of one flip angle in one run.
 *
 * @param number the flip-angle counter's value
 * @param echoes the records of each value of the echo counter
 */
public record FlipSeries(ImagingRun run, int number, SortedMap<Integer, int[]> echoes) {
    /** @param counter null if the run has one flip angle */
    static List<FlipSeries> of(ImagingRun run, @Nullable Counter counter) {
        RecordTable table = run.records();
        Counter echo = counter == Counter.CONTRAST ? null : Counter.CONTRAST;
        List<FlipSeries> series = new ArrayList<>();
        SortedMap<Integer, int[]> flips = table.split(counter, run.imaging());
        Limit.CONTRASTS.check(flips.size());
        flips.forEach((number, records) -> {
            series.add(new FlipSeries(run, number, table.split(echo, records)));
            Limit.CONTRASTS.check(series.getLast().echoes.size());
        });
        return series;
    }
}
