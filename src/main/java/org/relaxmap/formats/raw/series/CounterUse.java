package org.relaxmap.formats.raw.series;

import static org.relaxmap.formats.raw.Counter.CONTRAST;
import static org.relaxmap.formats.raw.Counter.KSPACE_ENCODING_STEP_1;
import static org.relaxmap.formats.raw.Counter.KSPACE_ENCODING_STEP_2;
import static org.relaxmap.formats.raw.Counter.REPETITION;
import static org.relaxmap.formats.raw.Counter.SET;
import static org.relaxmap.formats.raw.Counter.SLICE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.formats.raw.series.CentralLines.Domain;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Vec3;

/**
 * Tells from the header and the data what a counter holds where a writer used it for something else, and exchanges it
 * with the proper one. The rest of the reader then sees an ordinary series.
 */
final class CounterUse {
    /** Fewer values cannot overrule a header. */
    private static final int MIN_TO_JUDGE = 8;

    private static final List<Counter> LOOPS = List.of(
            SET,
            REPETITION,
            Counter.PHASE,
            Counter.SEGMENT,
            Counter.AVERAGE,
            Counter.USER0,
            Counter.USER1,
            Counter.USER2,
            Counter.USER3,
            Counter.USER4);

    private final ReadOptions options;
    private final Notes notes;
    private Series series;

    private CounterUse(Series series, ReadOptions options, Notes notes) {
        this.series = series;
        this.options = options;
        this.notes = notes;
    }

    static Series settle(Series series, ReadOptions options, Notes notes) {
        var use = new CounterUse(series, options, notes);
        use.settleLines();
        use.settleEchoes();
        use.settleFlipAnglesInSlice();
        use.settleThirdAxis();
        use.settleSlices();
        return use.series;
    }

    private int count(Counter counter) {
        return series.values(counter).size();
    }

    private long flipAngles() {
        List<Double> given = options.flipAnglesDeg();
        return given != null ? given.size() : series.protocol().distinctFlipAngles();
    }

    private void exchange(Counter holder, Counter proper, String what, String why) {
        notes.note(
                FindingKind.COUNTER_REASSIGNED,
                "The counter " + holder + " holds " + what + ", and was read as " + proper
                        + (count(proper) > 1 ? " (and " + proper + " as " + holder + ")" : "") + ": " + why + ".");
        series = series.exchanged(holder, proper);
    }

    /** Only a series that would otherwise be refused for its sizes is changed. */
    private void settleLines() {
        int ny = series.encoding().encoded().y().size();
        int nz = series.encoding().encoded().z().size();
        if (count(KSPACE_ENCODING_STEP_1) == 1 && ny >= MIN_TO_JUDGE) {
            List<Counter> holders = Stream.concat(
                            LOOPS.stream(), Stream.of(KSPACE_ENCODING_STEP_2).filter(_ -> nz <= 1))
                    .filter(counter -> fills(counter, ny)
                            && CentralLines.along(counter, series, options).domain(series.values(counter))
                                    == Domain.K_SPACE)
                    .toList();
            if (holders.size() == 1) {
                exchange(
                        holders.getFirst(),
                        KSPACE_ENCODING_STEP_1,
                        "the phase-encoding lines",
                        "it fits the header's matrix, and the samples along it look like k-space");
            }
        } else if (fills(KSPACE_ENCODING_STEP_1, nz)
                && fills(KSPACE_ENCODING_STEP_2, ny)
                && (series.span(KSPACE_ENCODING_STEP_1) > ny + 2 || series.span(KSPACE_ENCODING_STEP_2) > nz + 2)) {
            notes.doubt(
                    FindingKind.COUNTER_REASSIGNED,
                    "The two phase-encoding counters fit the header's matrix only in each other's place, and were read so. "
                            + "If it is the matrix that is wrong, the maps lie on their side: check their orientation, and correct the file.");
            series = series.exchanged(KSPACE_ENCODING_STEP_2, KSPACE_ENCODING_STEP_1);
        }
    }

    /** Whether a counter can number an axis of this size, with or without partial Fourier. */
    private boolean fills(Counter counter, int size) {
        return count(counter) >= MIN_TO_JUDGE && series.span(counter) <= size && 2 * series.span(counter) > size;
    }

    private void settleEchoes() {
        Counter named = options.echoCounter();
        List<Double> times = Objects.requireNonNullElse(
                options.echoTimesMs(), series.protocol().distinctEchoTimes());
        if (named != null && named != CONTRAST) {
            exchange(named, CONTRAST, "the echoes", "the option echoCounter says so");
        }
        if (named != null
                || options.flipCounter() == CONTRAST
                || times.size() < 2
                || count(CONTRAST) == times.size()
                || (count(CONTRAST) > 1 && count(CONTRAST) != flipAngles())) {
            return;
        }
        List<Counter> fitting = Stream.concat(LOOPS.stream(), Stream.of(SLICE).filter(_ -> !moves(SLICE)))
                .filter(counter -> counter != options.flipCounter() && count(counter) == times.size())
                .toList();
        List<Counter> echoes = fitting.stream()
                .filter(counter -> {
                    var lines = CentralLines.along(counter, series, options);
                    boolean mayBeFlips =
                            counter == SET || counter == REPETITION || counter == SLICE || flipAngles() == times.size();
                    return lines.decaysOver(times) && (!mayBeFlips || lines.areSimultaneous(series));
                })
                .toList();
        if (echoes.size() == 1) {
            exchange(
                    echoes.getFirst(),
                    CONTRAST,
                    "the echoes",
                    "it has a value for each echo time, and the signal decays "
                            + "along it. The option echoCounter overrides this");
        }
    }

    private void settleFlipAnglesInSlice() {
        if (options.flipAngleCounter() == SLICE) {
            exchange(SLICE, SET, "the flip angles", "the option flipAngleCounter says so");
        } else if (!options.namesFlipCounter()
                && options.thirdAxis() == null
                && count(SLICE) > 1
                && count(SLICE) == series.protocol().distinctFlipAngles()
                && count(SET) == 1
                && count(REPETITION) == 1
                && !moves(SLICE)) {
            if (count(KSPACE_ENCODING_STEP_2) == 1) {
                throw new BadInputException(
                        "The counter slice has a value for each of the header's flip angles, and all "
                                + "state one position. If they are flip angles, set the option flipAngleCounter to slice; if "
                                + "not, set thirdAxis to slices.");
            }
            exchange(SLICE, SET, "the flip angles", "it has a value for each, all of one slab");
        }
    }

    /** GE's converter counts partitions in slice, and others count slices as partitions. */
    private void settleThirdAxis() {
        if (count(SLICE) > 1 == count(KSPACE_ENCODING_STEP_2) > 1) {
            return;
        }
        Counter holder = count(SLICE) > 1 ? SLICE : KSPACE_ENCODING_STEP_2;
        Boolean given = options.thirdAxis() == null ? null : options.thirdAxis() == ReadOptions.ThirdAxis.PARTITIONS;
        Domain domain = CentralLines.along(holder, series, options).domain(series.values(holder));
        boolean partitions = given != null ? given : holdsPartitions(holder, domain);
        if (given != null && count(holder) >= MIN_TO_JUDGE && domain == (given ? Domain.IMAGE : Domain.K_SPACE)) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_DATA,
                    "The samples along the counter " + holder + " look like " + (given ? "slices" : "partitions")
                            + ", against the option thirdAxis, which was followed. Leave it out unless the images are right.");
        }
        String why = given != null
                ? "the option thirdAxis says so"
                : "the header and the samples agree on it. The option thirdAxis overrides this";
        if (partitions && holder == SLICE) {
            exchange(SLICE, KSPACE_ENCODING_STEP_2, "the partitions of a 3-D scan", why);
        } else if (!partitions && holder != SLICE) {
            exchange(KSPACE_ENCODING_STEP_2, SLICE, "slices", why);
        } else if (!partitions && series.protocol().saysThreeDimensional()) {
            notes.interpret("The scan is 3-D, but was already transformed along z, so it was read as slices.");
        }
    }

    private boolean holdsPartitions(Counter holder, Domain domain) {
        int stated = series.encoding().encoded().z().size();
        boolean says3d = series.protocol().saysThreeDimensional();
        boolean many = count(holder) >= MIN_TO_JUDGE;
        if (holder == SLICE) {
            if (domain == Domain.K_SPACE && (says3d || (stated > 2 && (many || !moves(SLICE))))) {
                return true;
            } else if (domain == Domain.IMAGE || !(says3d || (domain == Domain.K_SPACE && many))) {
                return false;
            }
        } else if (domain != Domain.K_SPACE && moves(holder)) {
            return false;
        } else if (domain != Domain.IMAGE || !many) {
            return true;
        } else if (stated <= 1) {
            return false;
        }
        String seen = switch (domain) {
            case K_SPACE -> "look like k-space";
            case IMAGE -> "look like slices";
            case UNCLEAR -> "do not show which";
        };
        throw new BadInputException(
                "The counter " + holder + " may hold the partitions of a 3-D scan, or slices: the header "
                        + "describes a " + (says3d || stated > 1 ? "3-D" : "2-D") + " scan, and the samples " + seen
                        + ". Set the option thirdAxis to partitions or slices.");
    }

    /** A loop counter whose every value has a position of its own holds slices. */
    private void settleSlices() {
        if (count(SLICE) == 1 && count(KSPACE_ENCODING_STEP_2) == 1) {
            LOOPS.stream()
                    .filter(counter -> counter != options.flipCounter()
                            && count(counter) > 1
                            && count(counter) != flipAngles()
                            && moves(counter))
                    .findFirst()
                    .ifPresent(counter -> exchange(counter, SLICE, "slices", "each value has a position of its own"));
        }
    }

    /** Whether a counter's value settles the position, and no two have the same. */
    private boolean moves(Counter counter) {
        Map<Integer, Vec3> positions = new HashMap<>();
        for (int record : series.imaging()) {
            Vec3 position = series.records().placement(record).positionMm();
            if (positions
                            .computeIfAbsent(series.records().column(counter).get(record), _ -> position)
                            .distanceTo(position)
                    > SlabPlacement.TOLERANCE_MM) {
                return false;
            }
        }
        Vec3 any = positions.values().iterator().next();
        return positions.size() > 1
                && positions.values().stream()
                                .filter(position -> position.distanceTo(any) < SlabPlacement.TOLERANCE_MM)
                                .count()
                        == 1;
    }
}
