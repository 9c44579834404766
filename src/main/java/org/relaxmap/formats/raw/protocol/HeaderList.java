package org.relaxmap.formats.raw.protocol;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * A list of flip angles or times. The schema ties no list to a counter, so its length proves nothing.
 *
 * @param noun what one entry is
 * @param option the option that overrides the list
 */
record HeaderList(List<Double> entries, String noun, String option) {
    /**
     * The place in the list for each value of a counter.
     *
     * @param values ascending
     */
    List<Integer> places(Counter counter, List<Integer> values, Optional<CounterRange> limits, Notes notes) {
        int size = entries.size();
        int count = values.size();
        if (size == count) {
            return IntStream.range(0, count).boxed().toList();
        } else if (size < count) {
            throw mismatch(counter, count);
        }
        int repeats = size / count;
        if (size % count == 0
                && IntStream.range(0, size).allMatch(i -> entries.get(i).equals(entries.get(i / repeats * repeats)))) {
            notes.interpret("The header repeats each " + noun + " " + repeats + " times, and each was taken once.");
            return IntStream.range(0, count).map(i -> i * repeats).boxed().toList();
        }
        int start = limits.map(CounterRange::minimum).orElse(0);
        boolean anchored = limits.isPresent() ? values.getFirst() >= start : values.getFirst() == 0;
        if (!anchored || values.getLast() - start >= size) {
            throw mismatch(counter, count);
        }
        List<Integer> places = values.stream().map(value -> value - start).toList();
        List<Double> used = at(places);
        if (used.stream().distinct().count() < count) {
            throw mismatch(counter, count);
        } else if (used.containsAll(entries)) {
            notes.interpret("The header repeats its " + noun + "s, and each was taken once.");
        } else {
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "The header lists more " + noun + "s (" + Notes.numbers(entries) + ") than were acquired. Used "
                            + Notes.numbers(used) + ", by the counter " + counter + "; the option " + option
                            + " overrides this.");
        }
        return places;
    }

    List<Double> at(List<Integer> places) {
        return places.stream().map(entries::get).toList();
    }

    boolean isUniform() {
        return entries.stream().distinct().count() == 1;
    }

    BadInputException mismatch(Counter counter, int count) {
        String listed = entries.isEmpty()
                ? "states no " + noun
                : "lists " + Notes.count(entries.size(), noun) + " (" + Notes.numbers(entries) + ")";
        return new BadInputException("The header " + listed + ", and the records have " + Notes.count(count, "value")
                + " of the counter " + counter + ", so it is not known which has which. Give them with the option "
                + option + ".");
    }
}
