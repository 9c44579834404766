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

    /** By rising flip angle. */
    static List<Run> of(List<Frame> frames, ReadOptions options, Notes notes) {
        return new ImageRuns(frames, options, notes).runs();
    }

    private List<Run> runs() {
        List<Double> flips = flipAnglesDeg();
        List<Double> repetitions = repetitionTimesMs();
        List<List<Double>> echoes = echoTimesMs();
        List<Run> found = new ArrayList<>();
        for (int r = 0; r < runs.size(); r++) {
            var run = new Run(new Excitation(flips.get(r), repetitions.get(r), echoes.get(r)), runs.get(r));
            requirePossible(run);
            if (run.echoes.getFirst().weighting().mtPulse()) {
                notes.warn(
                        FindingKind.MT_LEFT_OUT,
                        "The run of " + run.echoes.getFirst().fileName()
                                + " had a magnetisation-transfer pulse, and was left out.");
            } else {
                found.add(run);
            }
        }
        found.sort(Comparator.comparingDouble(run -> run.excitation.flipAngleDeg()));
        return found;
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
