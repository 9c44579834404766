package org.relaxmap.formats.images;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.protocol.OptionCheck;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.signal.MtPulses;

/** Gives each run of images its flip angle and times, from the options or else from its sidecars. */
final class ImageRuns {
    /** No gradient echo has later echoes, or a longer TR. Such a sidecar is in milliseconds. */
    private static final double MAX_TE_MS = 500;

    private static final double MAX_TR_MS = 4000;

    private final List<Frame> frames;
    private final List<List<Frame>> runs;
    private final ReadOptions options;
    private final Notes notes;

    /** @param echoes in the order of the excitation's echo times */
    record Run(Excitation excitation, List<Frame> echoes) {}

    private ImageRuns(List<Frame> frames, ReadOptions options, Notes notes) {
        this.frames = frames;
        this.options = options;
        this.notes = notes;
        runs = new RunGrouping(frames, requireNonNullElse(options.echoTimesMs(), List.of())).runs();
    }

    /** By rising flip angle, and those with an MT pulse last. */
    static List<Run> of(List<Frame> frames, ReadOptions options, Notes notes) {
        return new ImageRuns(frames, options, notes).runs();
    }

    private List<Run> runs() {
        List<Double> flips = flipAnglesDeg();
        List<Double> repetitions = repetitionTimesMs();
        List<List<Double>> echoes = echoTimesMs();
        List<Run> found = new ArrayList<>();
        for (int r = 0; r < runs.size(); r++) {
            var run = new Run(
                    new Excitation(
                            flips.get(r),
                            repetitions.get(r),
                            echoes.get(r),
                            runs.get(r).getFirst().weighting().mtPulse()),
                    runs.get(r));
            requirePossible(run);
            found.add(run);
        }
        List<Boolean> pulses = options.mtPulse() != null ? givenPulses(options.mtPulse()) : foundPulses(found);
        return IntStream.range(0, found.size())
                .mapToObj(r -> new Run(found.get(r).excitation.withMtPulse(pulses.get(r)), runs.get(r)))
                .sorted(Comparator.comparing((Run run) -> run.excitation.mtPulse())
                        .thenComparingDouble(run -> run.excitation.flipAngleDeg()))
                .toList();
    }

    private List<Boolean> givenPulses(List<Boolean> pulses) {
        if (pulses.size() != runs.size()) {
            throw new BadInputException("The option mtPulse has " + Notes.count(pulses.size(), "value")
                    + ", but the images make " + Notes.count(runs.size(), "run")
                    + ". Give true or false for each, in the order of the files.");
        }
        for (int r = 0; r < runs.size(); r++) {
            Frame first = runs.get(r).getFirst();
            if (first.weighting().mtPulse() && !pulses.get(r)) {
                notes.doubt(
                        FindingKind.OPTION_AGAINST_HEADER,
                        first.fileName()
                                + " states an MT pulse, but the option mtPulse says that it has none. The option follows the order of the files.");
            }
        }
        return pulses;
    }

    /** A sidecar's "false" settles nothing, since DICOM does not know of a research sequence's pulse. */
    private List<Boolean> foundPulses(List<Run> found) {
        List<Frame> first = runs.stream().map(List::getFirst).toList();
        List<String> names = first.stream()
                .map(frame -> frame.fileName()
                        + (frame.outline().volumes() > 1 ? " (volume " + (frame.volume() + 1) + ")" : ""))
                .toList();
        // Giving the angles vouches for nothing here: images without sidecars always need them.
        List<Integer> seen =
                new MtPulses(found.stream().map(Run::excitation).toList(), names, new FirstEchoes(first)).find(false);
        seen.forEach(r -> notes.interpret(
                names.get(r) + " has an MT pulse, as its signal shows. The option mtPulse overrides this."));
        return IntStream.range(0, runs.size())
                .mapToObj(r -> seen.contains(r) || first.get(r).weighting().mtPulse())
                .toList();
    }

    private List<Double> flipAnglesDeg() {
        List<Double> stated = stated(Frame.Weighting::flipAngleDeg);
        List<Double> used = forEachRun(stated, options.flipAnglesDeg(), "flipAnglesDeg");
        if (options.flipAnglesDeg() != null) {
            OptionCheck.compareAngles(stated, used, notes);
        }
        return used;
    }

    private List<Double> repetitionTimesMs() {
        List<Double> stated = stated(Frame.Weighting::repetitionTimeMs);
        List<Double> given = options.repetitionTimeMs();
        List<Double> used = given != null && given.size() == 1
                ? Collections.nCopies(runs.size(), given.getFirst())
                : forEachRun(stated, given, "repetitionTimeMs");
        OptionCheck.compareTimes(stated, used, "repetition times", "repetitionTimeMs", notes);
        return used;
    }

    private List<Double> stated(ToDoubleFunction<Frame.Weighting> value) {
        return runs.stream()
                .map(run -> value.applyAsDouble(run.getFirst().weighting()))
                .toList();
    }

    /** An option has a value for each run, for each that states none, or for each image. */
    private List<Double> forEachRun(List<Double> stated, @Nullable List<Double> given, String option) {
        if (given == null) {
            return stated;
        }
        if (given.size() == runs.size()) {
            return given;
        }
        if (given.size() == Collections.frequency(stated, Double.NaN)) {
            Iterator<Double> next = given.iterator();
            return stated.stream()
                    .map(value -> value.isNaN() ? next.next() : value)
                    .toList();
        }
        if (given.size() == frames.size()) {
            List<Double> shared = runs.stream()
                    .flatMap(run -> run.stream()
                            .map(frame -> given.get(frames.indexOf(frame)))
                            .distinct())
                    .toList();
            if (shared.size() == runs.size()) {
                return shared;
            }
        }
        throw new BadInputException("The option " + option + " has " + Notes.count(given.size(), "value") + ", but the "
                + Notes.count(frames.size(), "image") + " make " + Notes.count(runs.size(), "run")
                + ". Give one for each run, in the order of the files. Without sidecars, \"echoTimesMs\" says how many"
                + " images a run has.");
    }

    /** The option has a time for each image, or those of the longest run, which the others share as far as they go. */
    private List<List<Double>> echoTimesMs() {
        List<List<Double>> stated = runs.stream()
                .map(run -> run.stream().map(Frame::echoTimeMs).toList())
                .toList();
        List<Double> given = options.echoTimesMs();
        if (given == null) {
            return stated;
        }
        int longest = runs.stream().mapToInt(List::size).max().orElseThrow();
        if (given.size() != longest && given.size() != frames.size()) {
            throw new BadInputException("The option echoTimesMs has " + Notes.count(given.size(), "value")
                    + ", but the longest run has " + Notes.count(longest, "image") + ", and all runs have "
                    + frames.size() + ". Give one for each echo, or for each echo of each run in turn.");
        }
        List<List<Double>> used = new ArrayList<>();
        int first = 0;
        for (List<Frame> run : runs) {
            used.add(given.subList(first, first + run.size()));
            first += given.size() == longest ? 0 : run.size();
        }
        OptionCheck.compareTimes(flat(stated), flat(used), "echo times", "echoTimesMs", notes);
        return used;
    }

    private static List<Double> flat(List<List<Double>> lists) {
        return lists.stream().flatMap(List::stream).toList();
    }

    private static void requirePossible(Run run) {
        Excitation played = run.excitation;
        String name = run.echoes.getFirst().fileName();
        List<Double> times = played.echoTimesMs();
        if (played.flipAngleDeg() >= 180) {
            throw new BadInputException("The sidecar of " + name + " gives a flip angle of "
                    + Notes.number(played.flipAngleDeg()) + "°. Correct it, or set \"flipAnglesDeg\".");
        }
        if (played.repetitionTimeMs() > MAX_TR_MS
                || played.repetitionTimeMs() < ReadOptions.MIN_TR_MS
                || times.stream().anyMatch(time -> time > MAX_TE_MS || time >= played.repetitionTimeMs())
                || IntStream.range(1, times.size()).anyMatch(i -> times.get(i).equals(times.get(i - 1)))) {
            throw new BadInputException(("The run of " + name + " would have a repetition time of "
                                    + Notes.number(played.repetitionTimeMs()) + " ms and echoes at "
                                    + Notes.numbers(times) + " ms")
                            .replace("NaN ms", "an unstated time")
                    + ", which no gradient echo has. A sidecar gives times in seconds. Correct it, or set"
                    + " \"repetitionTimeMs\" and \"echoTimesMs\", in milliseconds.");
        }
    }
}
