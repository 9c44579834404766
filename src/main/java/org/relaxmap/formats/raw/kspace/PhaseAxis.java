package org.relaxmap.formats.raw.kspace;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * How a phase-encoding counter maps to the rows of the grid.
 *
 * @param centre the counter's value at k = 0
 */
record PhaseAxis(Counter counter, int size, int centre) {
    int row(int value) {
        return value - centre + size / 2;
    }

    int value(int row) {
        return row + centre - size / 2;
    }

    boolean holds(int value) {
        return row(value) >= 0 && row(value) < size;
    }

    static PhaseAxis of(Series series, Counter counter, int size, @Nullable Integer chosenCentre, Notes notes) {
        List<Integer> values = series.values(counter);
        int least = values.getFirst();
        int most = values.getLast();
        if (most - least >= size || (size > 1 && most - least < Math.max(1, size / 8))) {
            String cause = most - least < size
                    ? "The scan may have stopped early, or this axis may be numbered in another counter."
                    : size == 1
                            ? "If the scan is 3-D, set the option thirdAxis to partitions; if these are slices, to slices."
                            : "The header may be another scan's, or the two phase-encoding counters may have changed places.";
            throw ReadoutAxis.contradiction(
                    "the records' " + counter + " runs from " + least + " to " + most
                            + " and the header's encoded matrix has " + Notes.count(size, "line") + " on that axis",
                    cause);
        } else if (size == 1) {
            return new PhaseAxis(counter, 1, least);
        }
        int centre = chosenCentre != null ? chosenCentre : statedCentre(series, counter, size, least, most, notes);
        if (centre < least || centre > most) {
            throw new BadInputException("The centre of k-space, " + counter + " = " + centre + ", lies outside the "
                    + "acquired lines, " + least + " to " + most
                    + ". Either the scan stopped before it reached the centre, and must be repeated, or the "
                    + "centre is stated wrongly: set it with the option kspaceCentre.");
        }
        var axis = new PhaseAxis(counter, size, centre);
        int reach = Math.max(centre - least, most - centre + 1);
        if (!axis.holds(least) || !axis.holds(most)) {
            if (chosenCentre == null && Math.abs(centre - least - size / 2) == 1) {
                notes.warn(
                        FindingKind.HEADER_MISMATCH,
                        "The header's centre of " + counter + ", " + centre + ", would put a line off the grid, so "
                                + (least + size / 2) + " was used. The option kspaceCentre overrides it.");
                return new PhaseAxis(counter, size, least + size / 2);
            }
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "With its centre at " + centre + ", " + counter + " reaches past the header's " + size
                            + " lines, so the grid was widened to " + 2 * reach
                            + ". The option kspaceCentre moves the centre.");
            return new PhaseAxis(counter, 2 * reach, centre);
        }
        if (centre != size / 2 || chosenCentre != null) {
            notes.interpret("The line with " + counter + " = " + centre + " was placed at the centre of " + size + ".");
        }
        Optional<CounterRange> limits = series.encoding().limits(counter);
        int below = centre - limits.map(CounterRange::minimum).orElse(least);
        int above = limits.map(CounterRange::maximum).orElse(most) - centre;
        if (Math.abs(below - above) > Math.max(3, size / 10)) {
            notes.interpret("The lines of " + counter + " lie unevenly about the centre (partial Fourier). The "
                    + "missing side is treated as not sampled.");
        }
        return axis;
    }

    private static int statedCentre(Series series, Counter counter, int size, int least, int most, Notes notes) {
        Optional<Integer> header =
                series.encoding().limits(counter).map(CounterRange::centre).filter(centre -> centre > 0);
        Optional<Integer> scanner = scannerCentre(series.source(), counter, series.imaging());
        if (scanner.isPresent() && !scanner.equals(header) && scanner.get() > least && scanner.get() < most) {
            notes.interpret("The centre of " + counter + " was taken from the Siemens records, not from the header.");
            return scanner.get();
        }
        return header.orElseGet(() -> {
            int middle = most < size ? size / 2 : (least + most + 1) / 2;
            notes.interpret("The header states no centre of " + counter + ", so " + middle + " was taken. The option "
                    + "kspaceCentre overrides it.");
            return middle;
        });
    }

    /** Siemens's converter copies the scanner's centre line and partition into two of the user counters. */
    static Optional<Integer> scannerCentre(Measurement source, Counter counter, int[] records) {
        if (!source.header().isSiemens()) {
            return Optional.empty();
        }
        Counter user = counter == Counter.KSPACE_ENCODING_STEP_1 ? Counter.USER5 : Counter.USER6;
        List<Integer> values = source.records().values(user, records);
        return values.size() == 1 && values.getFirst() > 0 ? Optional.of(values.getFirst()) : Optional.empty();
    }
}
