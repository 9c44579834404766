package org.relaxmap.formats.ismrmrd;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The records of one flip angle in one run.
 *
 * @param number the flip-angle counter's value
 * @param echoes the records of each value of the echo counter
 */
record Series(Run run, int number, SortedMap<Integer, int[]> echoes) {
    /** @param counter null if the run has one flip angle */
    static List<Series> of(Run run, @Nullable Counter counter) {
        RecordTable table = run.records();
        Counter echo = counter == Counter.CONTRAST ? null : Counter.CONTRAST;
        List<Series> series = new ArrayList<>();
        SortedMap<Integer, int[]> flips = table.split(counter, run.imaging());
        Limit.CONTRASTS.check(flips.size());
        flips.forEach((number, records) -> {
            series.add(new Series(run, number, table.split(echo, records)));
            Limit.CONTRASTS.check(series.getLast().echoes.size());
        });
        return series;
    }
}
