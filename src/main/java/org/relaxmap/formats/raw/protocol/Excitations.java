package org.relaxmap.formats.raw.protocol;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Protocol;

/**
 * A scan's images, checked as a whole and put in an order that does not depend on the files'.
 *
 * @param groups those with an MT pulse last, and otherwise by flip angle and then repetition time; each by echo time
 */
public record Excitations(List<List<ContrastRecords>> groups) {
    private static final Comparator<ContrastRecords> BY_ECHO_TIME =
            Comparator.comparingDouble(image -> image.contrast().echoTimeMs());
    private static final Comparator<ContrastRecords> BY_WEIGHTING = Comparator.comparing(
                    (ContrastRecords image) -> image.contrast().mtPulse())
            .thenComparingDouble(image -> image.contrast().flipAngleDeg())
            .thenComparingDouble(image -> image.contrast().repetitionTimeMs());

    /** @param seriesOrder settles ties between images of the same contrast */
    public static Excitations of(
            List<ContrastRecords> images, Comparator<Series> seriesOrder, ReadOptions options, Notes notes) {
        Map<Run, List<ContrastRecords>> byRun = images.stream()
                .sorted(BY_WEIGHTING.thenComparing(BY_ECHO_TIME).thenComparing(ContrastRecords::series, seriesOrder))
                .collect(Collectors.groupingBy(ContrastRecords::run, LinkedHashMap::new, Collectors.toList()));
        if (byRun.size() > 1) {
            requireStated(images, Contrast::flipAngleDeg, "flip angle", "flipAnglesDeg");
        }
        List<List<ContrastRecords>> groups = new ArrayList<>();
        for (List<ContrastRecords> run : byRun.values()) {
            if (!distinctEchoes(run)) {
                throw new BadInputException(run.getFirst().series().name() + ": Several values of the counter contrast "
                        + "have the same echo time. Give the times with the option echoTimesMs or, if that counter "
                        + "holds flip angles, set flipAngleCounter to contrast.");
            }
            add(run, groups, notes);
        }
        var excitations = new Excitations(groups);
        excitations.checkWhole(images, options, notes);
        return excitations;
    }

    private static void add(List<ContrastRecords> run, List<List<ContrastRecords>> groups, Notes notes) {
        if (groups.isEmpty() || BY_WEIGHTING.compare(groups.getLast().getFirst(), run.getFirst()) != 0) {
            groups.add(run);
            return;
        }
        List<ContrastRecords> joined = Stream.concat(groups.getLast().stream(), run.stream())
                .sorted(BY_ECHO_TIME)
                .toList();
        String angle = Notes.number(run.getFirst().contrast().flipAngleDeg()) + "°";
        if (distinctEchoes(joined)) {
            notes.interpret("The echoes of several runs at " + angle + " were joined.");
            groups.set(groups.size() - 1, joined);
        } else {
            notes.interpret("The flip angle " + angle + " was acquired more than once, and each is fitted.");
            groups.add(run);
        }
    }

    private static boolean distinctEchoes(List<ContrastRecords> images) {
        return images.stream().map(i -> i.contrast().echoTimeMs()).distinct().count() == images.size();
    }

    private void checkWhole(List<ContrastRecords> images, ReadOptions options, Notes notes) {
        if (images.stream().anyMatch(image -> !Double.isNaN(image.contrast().echoTimeMs()))) {
            requireStated(images, Contrast::echoTimeMs, "echo time", "echoTimesMs");
        }
        if (groups.size() > 1) {
            requireStated(images, Contrast::repetitionTimeMs, "repetition time", "repetitionTimeMs");
            if (options.flipAnglesDeg() == null
                    && images.stream().allMatch(image -> image.contrast().flipAngleDeg() < Math.PI / 2)) {
                throw new BadInputException("Every flip angle in the header is under 1.6, so they may be in radians. "
                        + "Give them in degrees with the option flipAnglesDeg.");
            }
        }
        for (ContrastRecords image : images) {
            image.series()
                    .protocol()
                    .sequenceType()
                    .filter(type -> images.size() > 1 && type.matches("(?i)b?SSFP|TrueFISP|TSE|TurboSpinEcho|SpinEcho"))
                    .ifPresent(type -> notes.doubt(
                            FindingKind.OTHER_SEQUENCE,
                            "The header calls the sequence " + type + ". The maps assume a "
                                    + "spoiled gradient echo, and are wrong for any other."));
        }
    }

    private static void requireStated(
            List<ContrastRecords> images, ToDoubleFunction<Contrast> value, String noun, String option) {
        for (ContrastRecords image : images) {
            if (Double.isNaN(value.applyAsDouble(image.contrast()))) {
                throw new BadInputException(image.series().name() + ": The header states no " + noun
                        + ", which the maps " + "need. Give it with the option " + option
                        + (option.equals("flipAnglesDeg") ? ", for the files that lack it or for all." : "."));
            }
        }
    }

    /** Refuses what no gradient echo can be. Every comparison is false of a value that is not stated. */
    static Contrast checked(Contrast contrast) {
        if (contrast.flipAngleDeg() <= 0 || contrast.flipAngleDeg() >= 180) {
            throw new BadInputException("The flip angle " + Notes.number(contrast.flipAngleDeg()) + "° is not between "
                    + "0 and 180. Give the angles with the option flipAnglesDeg.");
        }
        double tr = contrast.repetitionTimeMs();
        double te = contrast.echoTimeMs();
        if (tr <= 0 || te <= 0 || te >= tr) {
            throw new BadInputException("An echo time of " + Notes.number(te) + " ms does not fit in a repetition time "
                    + "of " + Notes.number(tr)
                    + " ms. Correct them with the options echoTimesMs and repetitionTimeMs.");
        }
        return contrast;
    }

    public List<ContrastRecords> images() {
        return groups.stream().flatMap(List::stream).toList();
    }

    public Protocol protocol() {
        return new Protocol(groups.stream()
                .map(echoes -> new Excitation(
                        echoes.getFirst().contrast().flipAngleDeg(),
                        echoes.getFirst().contrast().repetitionTimeMs(),
                        echoes.stream().map(i -> i.contrast().echoTimeMs()).toList(),
                        echoes.getFirst().contrast().mtPulse()))
                .toList());
    }
}
