package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.ReadOptions.TimeUnit;
import org.relaxmap.formats.raw.series.EncodingSpace;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.FindingKind;

/** Gives every record's image its flip angle and times, from the options first and the headers otherwise. */
public final class ProtocolReader {
    private final List<Series> allSeries;
    private final @Nullable Counter counter;
    private final ReadOptions options;
    private final Notes notes;
    private final List<Run> runs = new ArrayList<>();

    public ProtocolReader(List<Series> allSeries, @Nullable Counter counter, ReadOptions options, Notes notes) {
        this.allSeries = allSeries;
        this.counter = counter;
        this.options = options;
        this.notes = notes;
        for (Series series : allSeries) {
            runs.addAll(Run.of(series, counter));
            Limit.CONTRASTS.check(EchoTimes.total(runs));
        }
    }

    /** In the order of the series and counters. */
    public List<ContrastRecords> images() {
        describe();
        List<Double> angles = perRun(givenAngles(), "flipAnglesDeg");
        List<Double> givenTr = options.repetitionTimeMs();
        List<Double> repetitionTimes = givenTr != null && givenTr.size() == 1
                ? Collections.nCopies(runs.size(), givenTr.getFirst())
                : perRun(givenTr, "repetitionTimeMs");
        List<List<Double>> echoTimes =
                options.echoTimesMs() == null ? null : EchoTimes.given(options.echoTimesMs(), runs);

        List<ContrastRecords> images = new ArrayList<>();
        int next = 0;
        for (Series series : allSeries) {
            List<Run> own = runsOf(series);
            var given =
                    new Values(part(angles, next, own), part(repetitionTimes, next, own), part(echoTimes, next, own));
            images.addAll(Notes.about(series.name(), () -> series.omissions().explain(() -> imagesOrBare(own, given))));
            next += own.size();
        }
        compareWithHeaders(images);
        return images;
    }

    /** The option may list just the angles that no header states. */
    private @Nullable List<Double> givenAngles() {
        List<Double> given = options.flipAnglesDeg();
        if (given == null || given.size() == runs.size()) {
            return given;
        }
        List<Double> stated = statedByRun(FlipAngles::degrees);
        if (stated.stream().filter(angle -> angle.isNaN()).count() != given.size()) {
            return given;
        }
        Iterator<Double> missing = given.iterator();
        return stated.stream()
                .map(angle -> angle.isNaN() ? missing.next() : angle)
                .toList();
    }

    private void compareWithHeaders(List<ContrastRecords> images) {
        List<Contrast> firstEchoes = runs.stream()
                .map(one -> images.stream()
                        .filter(image -> image.run().equals(one))
                        .findFirst()
                        .orElseThrow()
                        .contrast())
                .toList();
        if (options.flipAnglesDeg() != null) {
            OptionCheck.compareAngles(
                    statedByRun(FlipAngles::degrees),
                    firstEchoes.stream().map(Contrast::flipAngleDeg).toList(),
                    notes);
        }
        if (options.repetitionTimeMs() != null) {
            OptionCheck.compareTimes(
                    statedByRun(stated -> stated.repetitionTimes(false)),
                    firstEchoes.stream().map(Contrast::repetitionTimeMs).toList(),
                    "repetition times",
                    "repetitionTimeMs",
                    notes);
        }
        if (options.echoTimesMs() != null) {
            List<Double> stated = allSeries.stream()
                    .map(this::runsOf)
                    .flatMap(own -> orUnstated(
                            EchoTimes.total(own),
                            () -> EchoTimes.stated(own, numbered(own).size(), new Notes()).stream()
                                    .flatMap(List::stream)
                                    .toList()))
                    .toList();
            OptionCheck.compareTimes(
                    stated,
                    images.stream().map(image -> image.contrast().echoTimeMs()).toList(),
                    "echo times",
                    "echoTimesMs",
                    notes);
        }
    }

    private List<Double> statedByRun(Function<FlipAngles, List<Double>> list) {
        return allSeries.stream()
                .map(this::runsOf)
                .flatMap(own -> orUnstated(own.size(), () -> list.apply(stated(own, new Notes()))))
                .toList();
    }

    /** A list that cannot be read is why the option is there. */
    private static Stream<Double> orUnstated(int count, Supplier<List<Double>> list) {
        try {
            return list.get().stream();
        } catch (BadInputException e) {
            return Collections.nCopies(count, Double.NaN).stream();
        }
    }

    private List<Run> runsOf(Series series) {
        return runs.stream().filter(one -> one.series().equals(series)).toList();
    }

    /** The flip-angle counter's values in all the series that share this one's list. */
    private List<Integer> numbered(List<Run> own) {
        return numbers(sharesOneList() ? runs : own);
    }

    private FlipAngles stated(List<Run> own, Notes heard) {
        return new FlipAngles(
                own.getFirst().series(), counter == null ? Counter.SET : counter, numbers(own), numbered(own), heard);
    }

    /** What the options say of one series' runs. */
    private record Values(
            @Nullable List<Double> angles,
            @Nullable List<Double> repetitionTimes,
            @Nullable List<List<Double>> echoTimes) {}

    private static <T> @Nullable List<T> part(@Nullable List<T> all, int start, List<Run> own) {
        return all == null ? null : all.subList(start, start + own.size());
    }

    private @Nullable List<Double> perRun(@Nullable List<Double> given, String option) {
        if (given != null && given.size() != runs.size()) {
            throw new BadInputException("The option " + option + " has " + Notes.count(given.size(), "value")
                    + ", but the scan has " + Notes.count(runs.size(), "flip angle") + ". Give one for each, in the "
                    + "order of the files, or name another counter with the option flipAngleCounter.");
        }
        return given;
    }

    /** One image needs no protocol, so a header that makes no sense does not stop it. */
    private List<ContrastRecords> imagesOrBare(List<Run> own, Values given) {
        try {
            return images(own, given);
        } catch (BadInputException e) {
            if (EchoTimes.total(runs) > 1) {
                throw e;
            }
            notes.warn(
                    FindingKind.PROTOCOL_UNSTATED,
                    "The protocol was left unstated, as one image needs none. " + e.getMessage());
            var unstated = new Contrast(Double.NaN, Double.NaN, Double.NaN);
            return List.of(new ContrastRecords(
                    unstated, own.getFirst(), own.getFirst().echoes().firstKey()));
        }
    }

    private List<ContrastRecords> images(List<Run> own, Values given) {
        List<Integer> numbered = numbered(own);
        FlipAngles stated = stated(own, notes);
        List<Double> angles = given.angles != null ? given.angles : stated.degrees();
        List<Double> trs =
                given.repetitionTimes != null ? given.repetitionTimes : stated.repetitionTimes(given.angles == null);
        List<List<Double>> tes =
                given.echoTimes != null ? given.echoTimes : EchoTimes.stated(own, numbered.size(), notes);
        TimeUnit unit = TimeUnits.choose(
                options.timeUnit(),
                given.repetitionTimes == null ? trs : List.of(),
                given.echoTimes == null ? tes.stream().flatMap(List::stream).toList() : List.of(),
                notes);
        warnOfMissing(own, numbered);

        List<ContrastRecords> images = new ArrayList<>();
        for (int i = 0; i < own.size(); i++) {
            double tr = TimeUnits.toMs(trs.get(i), given.repetitionTimes == null ? unit : TimeUnit.MS);
            int rank = 0;
            for (int echo : own.get(i).echoes().keySet()) {
                double te = TimeUnits.toMs(tes.get(i).get(rank++), given.echoTimes == null ? unit : TimeUnit.MS);
                images.add(new ContrastRecords(
                        Excitations.checked(new Contrast(angles.get(i), tr, te)), own.get(i), echo));
            }
        }
        return images;
    }

    /** Whether the series were split from one scan, and each keeps its whole list of flip angles. */
    private boolean sharesOneList() {
        return allSeries.getFirst().protocol().distinctFlipAngles() > 1
                && allSeries.stream()
                                .map(series -> series.protocol().readableFlipAngles())
                                .distinct()
                                .count()
                        == 1;
    }

    private static List<Integer> numbers(List<Run> some) {
        return some.stream().map(Run::number).distinct().sorted().toList();
    }

    private void warnOfMissing(List<Run> own, List<Integer> numbered) {
        EncodingSpace encoding = own.getFirst().series().encoding();
        String omitted = own.getFirst().series().omissions().explanation();
        if (counter != null) {
            encoding.limits(counter)
                    .filter(limits -> limits.count()
                            > Math.max(numbered.size(), numbers(runs).size()))
                    .ifPresent(limits -> notes.warn(
                            FindingKind.CONTRAST_MISSING,
                            "The header announces " + limits.count() + " values of the counter "
                                    + counter + ", but the records have " + numbered.size() + " ("
                                    + Notes.numbers(numbered)
                                    + "). Unless a part was chosen on purpose, the scan is incomplete."
                                    + omitted));
        }
        Run poorest =
                Collections.min(own, Comparator.comparingInt(one -> one.echoes().size()));
        int fewest = poorest.echoes().size();
        encoding.limits(Counter.CONTRAST)
                .filter(limits -> counter != Counter.CONTRAST && limits.count() > fewest)
                .ifPresent(limits -> notes.warn(
                        FindingKind.CONTRAST_MISSING,
                        "The header announces " + limits.count() + " echoes, but "
                                + (own.size() > 1
                                        ? "the flip angle with " + counter + " = " + poorest.number()
                                        : "a flip angle")
                                + " has only " + fewest + " (contrast = "
                                + Notes.numbers(poorest.echoes().keySet())
                                + "). Unless that was planned, the scan is incomplete." + omitted));
    }

    private void describe() {
        if (counter != null && runs.size() > allSeries.size()) {
            notes.interpret("Flip angles were told apart by the counter " + counter + ".");
        } else if (allSeries.size() > 1) {
            notes.interpret("Each of the " + allSeries.size() + " measurements holds one flip angle.");
        }
        override(options.flipAnglesDeg(), "flip angles", "flipAnglesDeg");
        override(options.echoTimesMs(), "echo times", "echoTimesMs");
        override(options.repetitionTimeMs(), "repetition times", "repetitionTimeMs");
        if (options.timeUnit() != null) {
            notes.interpret(
                    "The header's times were read in " + options.timeUnit().id() + ", as the option timeUnit says.");
        }
    }

    private void override(@Nullable List<Double> given, String what, String option) {
        if (given != null) {
            notes.interpret("The " + what + " (" + Notes.numbers(given) + ") come from the option " + option
                    + ", not from the header.");
        }
    }
}
