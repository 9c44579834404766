package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;

/** Deals a list of echo times out to the echoes of some runs. NaN means not stated. */
final class EchoTimes {
    private EchoTimes() {}

    /** The option's times: one for each echo, or for each echo of each flip angle in turn. */
    static List<List<Double>> given(List<Double> times, List<Run> runs) {
        List<Integer> echoes = echoes(runs);
        if (times.size() == total(runs)) {
            return inTurn(times, runs);
        } else if (runs.stream().allMatch(one -> one.echoes().size() == times.size())) {
            return Collections.nCopies(runs.size(), times);
        } else if (times.size() == echoes.size()) {
            return byCounter(times, echoes, runs);
        }
        throw new BadInputException("The option echoTimesMs has " + Notes.count(times.size(), "value") + ", but the "
                + "scan has " + echoes.size() + " echoes and " + total(runs) + " contrasts. Give one for each echo, "
                + "or for each echo of each flip angle in turn.");
    }

    /**
     * The times of one series' runs, in its header's unit.
     *
     * @param flipAngles how many flip angles the header describes, in this series and others
     */
    static List<List<Double>> stated(List<Run> runs, int flipAngles, Notes notes) {
        Series series = runs.getFirst().series();
        var list = new HeaderList(series.protocol().echoTimes(), "echo time", "echoTimesMs");
        List<Double> times = list.entries();
        List<Integer> echoes = echoes(runs);
        if (echoes.size() == 1 && (times.isEmpty() || list.isUniform())) {
            return Collections.nCopies(runs.size(), List.of(times.isEmpty() ? Double.NaN : times.getFirst()));
        }
        if (list.isUniform() && series.protocol().distinctFlipAngles() == echoes.size() && runs.size() == 1) {
            throw new BadInputException(list.mismatch(Counter.CONTRAST, echoes.size())
                            .getMessage() + " If they are flip angles, set the option flipAngleCounter to contrast.");
        }
        if (times.size() > echoes.size()) {
            boolean onePerContrast = times.size() == total(runs) || times.size() == flipAngles * echoes.size();
            if (times.size() == total(runs) && !rises(times) && echoes.size() > 1) {
                List<List<Double>> dealt = inTurn(times, runs);
                if (dealt.stream().allMatch(EchoTimes::rises)) {
                    notes.interpret("The header lists the echo times of each flip angle in turn.");
                    return dealt;
                }
            }
            if (mayBeOthers(series, times, echoes.size(), onePerContrast)) {
                throw list.mismatch(Counter.CONTRAST, echoes.size());
            }
        }
        List<Integer> places =
                list.places(Counter.CONTRAST, echoes, series.encoding().limits(Counter.CONTRAST), notes);
        return byCounter(list.at(places), echoes, runs);
    }

    /** Whether the surplus of a list may be another flip angle's echoes, and not padding. */
    private static boolean mayBeOthers(Series series, List<Double> times, int echoes, boolean onePerContrast) {
        if (times.size() % echoes != 0 || times.subList(0, echoes).containsAll(times)) {
            return false;
        }
        double longestTr = series.protocol().longestRepetitionTime();
        boolean possible = Collections.max(times) < longestTr
                && IntStream.range(0, times.size() / echoes)
                        .allMatch(i -> rises(times.subList(i * echoes, (i + 1) * echoes)));
        return possible && (onePerContrast || (echoes > 1 && !rises(times)));
    }

    private static boolean rises(List<Double> times) {
        return IntStream.range(1, times.size()).allMatch(i -> times.get(i) > times.get(i - 1));
    }

    private static List<Integer> echoes(List<Run> runs) {
        return runs.stream()
                .flatMap(one -> one.echoes().keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    static int total(List<Run> runs) {
        return runs.stream().mapToInt(one -> one.echoes().size()).sum();
    }

    private static List<List<Double>> inTurn(List<Double> times, List<Run> runs) {
        List<List<Double>> dealt = new ArrayList<>();
        int next = 0;
        for (Run one : runs) {
            dealt.add(times.subList(next, next + one.echoes().size()));
            next += one.echoes().size();
        }
        return dealt;
    }

    private static List<List<Double>> byCounter(List<Double> times, List<Integer> echoes, List<Run> runs) {
        return runs.stream()
                .map(one -> one.echoes().keySet().stream()
                        .map(echo -> times.get(echoes.indexOf(echo)))
                        .toList())
                .toList();
    }
}
