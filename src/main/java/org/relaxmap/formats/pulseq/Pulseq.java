package org.relaxmap.formats.pulseq;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.formats.raw.series.MeasurementRoles;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * Describes each measurement that was played through Pulseq by its sequence or, for want of that, by the options. The
 * protocol in such a raw file is the interpreter's own, and is never believed.
 *
 * @param checkpoint runs often, and may throw to cancel
 */
public record Pulseq(List<Given> sequences, ReadOptions options, Runnable checkpoint) implements RawReader.Amendment {
    /** The flip angle, TR and TE that interpreters state, whatever they play. */
    private static final Set<List<Double>> PLACEHOLDERS = Set.of(List.of(15.0, 100.0, 10.0), List.of(15.0, 50.0, 20.0));

    /** @param name what messages call the file */
    public record Given(Path path, String name) {}

    public Pulseq {
        Limit.FILES.check(sequences.size());
    }

    /** By its content, at a glance. */
    public static boolean isSequence(Path file) {
        return new SequenceText(file).isPulseq();
    }

    @Override
    public List<Measurement> apply(List<Measurement> measurements, Notes notes) {
        List<Measurement> imaging =
                MeasurementRoles.of(measurements, options.group(), new Notes()).imaging();
        List<Measurement> described = new ArrayList<>(measurements);
        List<Measurement> waiting = new ArrayList<>(imaging);
        List<Given> unused = new ArrayList<>();
        List<BadInputException> unreadable = new ArrayList<>();
        // One at a time, so that only one sequence's events are in memory.
        for (Given given : sequences) {
            SequenceFile file;
            try {
                file = Notes.about(given.name, () -> new SequenceFile(given.path, checkpoint));
            } catch (BadInputException e) {
                // A copied folder may hold old sequences, which matter only if no other is the scan's.
                unreadable.add(e);
                unused.add(given);
                continue;
            }
            List<Measurement> own = waiting.stream()
                    .filter(measurement ->
                            hash(measurement).map(file.hashes()::contains).orElse(sequences.size() == 1))
                    .toList();
            if (own.isEmpty()) {
                unused.add(given);
                continue;
            }
            PlayedSequence sequence = Notes.about(given.name, () -> new PlayedSequence(file));
            for (Measurement measurement : own) {
                described.set(measurements.indexOf(measurement), bySequence(measurement, sequence, given.name, notes));
                waiting.remove(measurement);
            }
        }
        for (Measurement measurement : waiting) {
            if (!sequences.isEmpty()) {
                throw unreadable.isEmpty() ? another(measurement) : unreadable.getFirst();
            } else if (isPulseq(measurement)) {
                var records = new UnsequencedRecords(measurement, options);
                described.set(
                        measurements.indexOf(measurement),
                        Notes.about(measurement.name(), () -> records.described(imaging.size() == 1, notes)));
            }
        }
        unused.forEach(given -> notes.interpret(given.name + " was left out, as no raw file needs it."));
        return described;
    }

    private static Optional<String> hash(Measurement measurement) {
        return measurement.header().pulseq().map(PulseqStamp::md5).map(md5 -> md5.toLowerCase(Locale.ROOT));
    }

    private Measurement bySequence(Measurement measurement, PlayedSequence sequence, String name, Notes notes) {
        boolean signed = hash(measurement).isPresent();
        var records = new SequencedRecords(measurement, sequence);
        Measurement described = Notes.about(measurement.name(), () -> {
            records.check(name, signed);
            return records.described();
        });
        String taken = "The lines, the flip angles and the times were taken from the Pulseq sequence";
        if (signed) {
            notes.interpret(taken + ", whose hash the raw file holds.");
        } else {
            notes.warn(
                    FindingKind.SEQUENCE_UNCONFIRMED,
                    taken
                            + ". The raw file holds no hash. Its read-outs fit this sequence, but would also fit one that "
                            + "differs only in its flip angles or echo times.");
        }
        if (sequence.encoding(0).encoded().z().size() == 1
                && sequence.flipAnglesDeg().size() > 1) {
            notes.interpret("A 2-D scan does not resolve its slice profile, so T1 is not corrected for it.");
        }
        if (!sequence.mirroredAxes().isEmpty() && options.fourierSign() == null) {
            notes.doubt(
                    FindingKind.SEQUENCE_MIRRORED,
                    "The sequence's labels rise with its k along " + String.join(", ", sequence.mirroredAxes())
                            + ". They were followed, as on the scanner's console, and under the interpreter's default "
                            + "mapping that mirrors the image along those axes. Check with a marked phantom, and then "
                            + "set the option fourierSign: opposite keeps this image, and standard turns all axes round.");
        }
        return described;
    }

    private BadInputException another(Measurement measurement) {
        String given = sequences.stream().limit(8).map(Given::name).collect(Collectors.joining(" or "));
        return new BadInputException(measurement.name() + ": "
                + hash(measurement)
                        .map(md5 -> "It was not played from " + given + ", but from another sequence: "
                                + Notes.quoted(measurement
                                        .header()
                                        .pulseq()
                                        .orElseThrow()
                                        .name())
                                + ", with the hash " + md5 + ". Give that .seq file.")
                        .orElse("It holds no hash that tells whether it was played from " + given
                                + ". Give it with one .seq file."));
    }

    /**
     * A conversion drops the interpreter's stamp, and may leave its name, its placeholders, or a protocol of one image for
     * records of many. One of these alone may have another cause, so then the time stamps decide.
     */
    public static boolean isPulseq(Measurement measurement) {
        MeasurementHeader header = measurement.header();
        StatedProtocol stated = measurement.protocol();
        RecordTable records = measurement.records();
        double repetitionMs = first(stated.readableRepetitionTimes());
        boolean placeholders = PLACEHOLDERS.contains(
                List.of(first(stated.readableFlipAngles()), repetitionMs, first(stated.distinctEchoTimes())));
        boolean named = header.sequenceNames().stream().anyMatch(name -> name.matches("(?is).*(pulseq|\\.seq\\b).*"));
        if (header.pulseq().isPresent() || (named && placeholders)) {
            return true;
        } else if (!header.isSiemens()) {
            return false;
        } else if (named || placeholders) {
            return !Stamps.confirm(repetitionMs, records);
        }
        return stated.distinctEchoTimes().size() == 1
                && UnsequencedRecords.varies(records, Counter.CONTRAST)
                && Stamps.contradict(repetitionMs, records);
    }

    private static double first(List<Double> values) {
        return values.isEmpty() ? Double.NaN : values.getFirst();
    }
}
