package org.relaxmap.formats.raw.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;

/** ISMRMRD has no counter for the flip angle. This finds the one that a scan uses, or refuses to guess. */
public record FlipCounter(List<Series> allSeries, ReadOptions options) {
    public static final String REMEDY =
            "Name the counter that holds the flip angle with the option flipAngleCounter (none "
                    + "if each file has one), and one that holds echoes with echoCounter; records that differ in any other are "
                    + "then averaged.";

    /** Empty if each series has one flip angle. */
    public Optional<Counter> choose() {
        if (options.namesFlipCounter()) {
            return Optional.ofNullable(options.flipCounter());
        }
        if (varies(Counter.PHASE)) {
            throw ambiguous("the counter phase, which may mean flip angles or cardiac phases");
        }
        if (varies(Counter.SET)) {
            boolean settled = !varies(Counter.REPETITION)
                    || allSeries.stream().allMatch(FlipCounter::repetitionFollowsSet)
                    || (fitsProtocol(Counter.SET) && !fitsProtocol(Counter.REPETITION));
            if (!settled) {
                throw ambiguous("both set and repetition, and either may hold the flip angle");
            }
            return Optional.of(Counter.SET);
        }
        if (varies(Counter.REPETITION)) {
            if (fitsProtocol(Counter.REPETITION)) {
                return Optional.of(Counter.REPETITION);
            }
            List<Double> given = options.flipAnglesDeg();
            if (given != null
                    ? given.size() <= allSeries.size()
                    : allSeries.stream().allMatch(series -> series.protocol().distinctFlipAngles() <= 1)) {
                return Optional.empty();
            }
            throw ambiguous("the counter repetition, whose number of values is not that of the flip angles (the "
                    + "option flipAnglesDeg overrides the header's)");
        }
        // Files that were split from one scan may each keep their place in its header's list.
        boolean byRepetition = differsBetweenSeries(Counter.REPETITION) && !differsBetweenSeries(Counter.SET);
        return Optional.of(byRepetition ? Counter.REPETITION : Counter.SET);
    }

    private boolean varies(Counter counter) {
        return allSeries.stream().anyMatch(series -> series.values(counter).size() > 1);
    }

    private boolean differsBetweenSeries(Counter counter) {
        return allSeries.stream()
                        .map(series -> series.values(counter))
                        .distinct()
                        .count()
                > 1;
    }

    private static boolean repetitionFollowsSet(Series series) {
        RecordTable records = series.records();
        List<Integer> sets = series.values(Counter.SET);
        Limit.CONTRASTS.check(sets.size());
        return sets.size() == series.values(Counter.REPETITION).size()
                && records.split(Counter.SET, series.imaging()).values().stream()
                        .allMatch(set -> Arrays.stream(set)
                                        .map(records.column(Counter.REPETITION)::get)
                                        .distinct()
                                        .count()
                                == 1);
    }

    private boolean fitsProtocol(Counter counter) {
        List<Double> given = options.flipAnglesDeg();
        if (given != null) {
            return given.size()
                    == allSeries.stream()
                            .mapToInt(series -> series.values(counter).size())
                            .sum();
        }
        return allSeries.stream()
                .allMatch(series -> series.protocol().distinctFlipAngles()
                        == series.values(counter).size());
    }

    private static BadInputException ambiguous(String counters) {
        return new BadInputException("The records differ in " + counters + ". " + REMEDY);
    }
}
