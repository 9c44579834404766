package org.relaxmap.formats.raw.protocol;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * Finds the flip angle and the repetition time of each run of a series in its header. NaN means not stated.
 *
 * @param own the counter's value in each of the runs
 * @param numbered its values in all the series that share this header's list
 */
record FlipAngles(Series series, Counter counter, List<Integer> own, List<Integer> numbered, Notes notes) {

    private HeaderList angles() {
        return new HeaderList(series.protocol().flipAnglesDeg(), "flip angle", "flipAnglesDeg");
    }

    private List<Integer> places(HeaderList list) {
        Optional<CounterRange> limits = series.encoding().limits(counter);
        List<Integer> places = list.places(counter, numbered, limits, notes);
        return own.stream().map(value -> places.get(numbered.indexOf(value))).toList();
    }

    List<Double> degrees() {
        HeaderList angles = angles();
        if (angles.entries().isEmpty() && own.size() == 1) {
            return List.of(Double.NaN);
        } else if (own.size() > 1 && (angles.entries().isEmpty() || (angles.isUniform() && !timesVary()))) {
            throw new BadInputException(
                    angles.mismatch(counter, own.size()).getMessage()
                            + " If they are repeats, set the option flipAngleCounter to none; if echoes, name the counter with echoCounter.");
        }
        return angles.isUniform()
                ? Collections.nCopies(own.size(), angles.entries().getFirst())
                : angles.at(places(angles));
    }

    private boolean timesVary() {
        List<Double> times = series.protocol().repetitionTimes();
        return times.size() == own.size() && times.stream().distinct().count() == own.size();
    }

    /** In the header's unit. */
    List<Double> repetitionTimes(boolean anglesFromHeader) {
        var times = new HeaderList(series.protocol().repetitionTimes(), "repetition time", "repetitionTimeMs");
        List<Double> entries = times.entries();
        if (entries.isEmpty() || times.isUniform()) {
            if (entries.size() > 1) {
                notes.interpret("The header repeats one repetition time, which holds for every flip angle.");
            }
            return Collections.nCopies(own.size(), entries.isEmpty() ? Double.NaN : entries.getFirst());
        }
        int angles = anglesFromHeader ? angles().entries().size() : 0;
        if (numbered.size() == 1 && (own.getFirst() == 0 || angles == 1)) {
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "The header lists several repetition times (" + Notes.numbers(entries) + ") for one flip angle. "
                            + "The first was used; the option repetitionTimeMs overrides it.");
            return List.of(entries.getFirst());
        }
        boolean paired = entries.size() == angles && !angles().isUniform();
        // A preparation's or a shot's interval may follow the true one, and is far longer.
        if ((!paired && entries.size() != numbered.size())
                || Collections.max(entries) > 10 * Collections.min(entries)) {
            throw times.mismatch(counter, numbered.size());
        }
        notes.interpret("The header's repetition times (" + Notes.numbers(entries) + ") were taken as one for each "
                + "flip angle.");
        return times.at(places(paired ? angles() : times));
    }
}
