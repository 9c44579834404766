package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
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
import org.relaxmap.formats.raw.series.ImagingRun;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.FindingKind;

/** Gives every record's image its flip angle and times, from the options first and the headers otherwise. */
public final class ProtocolReader {
    private final List<ImagingRun> runs;
    private final @Nullable Counter counter;
    private final ReadOptions options;
    private final Notes notes;
    private final List<FlipSeries> series = new ArrayList<>();

    public ProtocolReader(List<ImagingRun> runs, @Nullable Counter counter, ReadOptions options, Notes notes) {
        this.runs = runs;
        this.counter = counter;
        this.options = options;
        this.notes = notes;
        for (ImagingRun run : runs) {
            series.addAll(FlipSeries.of(run, counter));
            Limit.CONTRASTS.check(EchoTimes.total(series));
        }
    }

    /** In the order of the runs and counters. */
    public List<ContrastRecords> images() {
        describe();
        List<Double> angles = perSeries(options.flipAnglesDeg(), "flipAnglesDeg");
        List<Double> givenTr = options.repetitionTimeMs();
        List<Double> repetitionTimes = givenTr != null && givenTr.size() == 1
                ? Collections.nCopies(series.size(), givenTr.getFirst())
                : perSeries(givenTr, "repetitionTimeMs");
        List<List<Double>> echoTimes =
                options.echoTimesMs() == null ? null : EchoTimes.given(options.echoTimesMs(), series);

        List<ContrastRecords> images = new ArrayList<>();
        int next = 0;
        for (ImagingRun run : runs) {
            List<FlipSeries> own = seriesOf(run);
            var given =
                    new Values(part(angles, next, own), part(repetitionTimes, next, own), part(echoTimes, next, own));
            images.addAll(Notes.about(run.name(), () -> run.omissions().explain(() -> imagesOrBare(own, given))));
            next += own.size();
        }
        compareWithHeaders(images);
        return images;
    }

    private void compareWithHeaders(List<ContrastRecords> images) {
        List<Contrast> firstEchoes = series.stream()
                .map(one -> images.stream()
                        .filter(image -> image.series().equals(one))
                        .findFirst()
                        .orElseThrow()
                        .contrast())
                .toList();
        if (options.flipAnglesDeg() != null) {
            OptionCheck.compare(
                    statedBySeries(FlipAngles::degrees),
                    firstEchoes.stream().map(Contrast::flipAngleDeg).toList(),
                    "flip angles",
                    "flipAnglesDeg",
                    notes);
        }
        if (options.repetitionTimeMs() != null) {
            OptionCheck.compare(
                    statedBySeries(stated -> stated.repetitionTimes(false)),
                    firstEchoes.stream().map(Contrast::repetitionTimeMs).toList(),
                    "repetition times",
                    "repetitionTimeMs",
                    notes);
        }
        if (options.echoTimesMs() != null) {
            List<Double> stated = runs.stream()
                    .map(this::seriesOf)
                    .flatMap(own -> orUnstated(
                            EchoTimes.total(own),
                            () -> EchoTimes.stated(own, numbered(own).size(), new Notes()).stream()
                                    .flatMap(List::stream)
                                    .toList()))
                    .toList();
            OptionCheck.compare(
                    stated,
                    images.stream().map(image -> image.contrast().echoTimeMs()).toList(),
                    "echo times",
                    "echoTimesMs",
                    notes);
        }
    }

    private List<Double> statedBySeries(Function<FlipAngles, List<Double>> list) {
        return runs.stream()
                .map(this::seriesOf)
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

    private List<FlipSeries> seriesOf(ImagingRun run) {
        return series.stream().filter(one -> one.run().equals(run)).toList();
    }

    /** The flip-angle counter's values in all the runs that share this one's list. */
    private List<Integer> numbered(List<FlipSeries> own) {
        return numbers(sharesOneList() ? series : own);
    }

    private FlipAngles stated(List<FlipSeries> own, Notes heard) {
        return new FlipAngles(
                own.getFirst().run(), counter == null ? Counter.SET : counter, numbers(own), numbered(own), heard);
    }

    /** What the options say of one run's series. */
    private record Values(
            @Nullable List<Double> angles,
            @Nullable List<Double> repetitionTimes,
            @Nullable List<List<Double>> echoTimes) {}

    private static <T> @Nullable List<T> part(@Nullable List<T> all, int start, List<FlipSeries> own) {
        return all == null ? null : all.subList(start, start + own.size());
    }

    private @Nullable List<Double> perSeries(@Nullable List<Double> given, String option) {
        if (given != null && given.size() != series.size()) {
            throw new BadInputException("The option " + option + " has " + Notes.count(given.size(), "value")
                    + ", but the scan has " + Notes.count(series.size(), "flip angle") + ". Give one for each, in the "
                    + "order of the files, or name another counter with the option flipAngleCounter.");
        }
        return given;
    }

    /** One image needs no protocol, so a header that makes no sense does not stop it. */
    private List<ContrastRecords> imagesOrBare(List<FlipSeries> own, Values given) {
        try {
            return images(own, given);
        } catch (BadInputException e) {
            if (EchoTimes.total(series) > 1) {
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

    private List<ContrastRecords> images(List<FlipSeries> own, Values given) {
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

    /** Whether the runs were split from one scan, and each keeps its whole list of flip angles. */
    private boolean sharesOneList() {
        return runs.getFirst().protocol().distinctFlipAngles() > 1
                && runs.stream()
                                .map(run -> run.protocol().readableFlipAngles())
                                .distinct()
                                .count()
                        == 1;
    }

    private static List<Integer> numbers(List<FlipSeries> some) {
        return some.stream().map(FlipSeries::number).distinct().sorted().toList();
    }

    private void warnOfMissing(List<FlipSeries> own, List<Integer> numbered) {
        EncodingSpace encoding = own.getFirst().run().encoding();
        String omitted = own.getFirst().run().omissions().explanation();
        if (counter != null) {
            encoding.limits(counter)
                    .filter(limits -> limits.count()
                            > Math.max(numbered.size(), numbers(series).size()))
                    .ifPresent(limits -> notes.warn(
                            FindingKind.CONTRAST_MISSING,
                            "The header announces " + limits.count() + " values of the counter "
                                    + counter + ", but the records have " + numbered.size() + " ("
                                    + Notes.numbers(numbered)
                                    + "). Unless a part was chosen on purpose, the scan is incomplete."
                                    + omitted));
        }
        FlipSeries poorest =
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
        if (counter != null && series.size() > runs.size()) {
            notes.interpret("Flip angles were told apart by the counter " + counter + ".");
        } else if (runs.size() > 1) {
            notes.interpret("Each of the " + runs.size() + " measurements holds one flip angle.");
        }
        override(options.flipAnglesDeg(), "flip angles", "flipAnglesDeg");
        override(options.echoTimesMs(), "echo times", "echoTimesMs");
        override(options.repetitionTimeMs(), "repetition times", "repetitionTimeMs");
        if (options.timeUnit() != null) {
            notes.interpret("The header's times were read in "
                    + options.timeUnit().name().toLowerCase(Locale.ROOT) + ", as the option timeUnit says.");
        }
    }

    private void override(@Nullable List<Double> given, String what, String option) {
        if (given != null) {
            notes.interpret("The " + what + " (" + Notes.numbers(given) + ") come from the option " + option
                    + ", not from the header.");
        }
    }
}
