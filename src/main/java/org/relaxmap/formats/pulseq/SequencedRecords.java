package org.relaxmap.formats.pulseq;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.Playback.Readout;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.mri.BadInputException;

/** Pairs a measurement's records with the read-outs of its sequence, in their order, and so gives each its place. */
final class SequencedRecords {
    /** The scanner's clock and the sequence's differ by far less, and two protocols by more. */
    private static final double DURATION_TOLERANCE = 0.005;

    private static final double MAX_CLOCK_ERROR_MS = 10;

    private final Measurement measurement;
    private final PlayedSequence sequence;
    private final RecordTable table;
    private final int[] records;
    private final List<Readout> readouts;

    SequencedRecords(Measurement measurement, PlayedSequence sequence) {
        this.measurement = measurement;
        this.sequence = sequence;
        table = measurement.records();
        // Noise read-outs are flagged only if the sequence labels them, and a converter may have moved them.
        records = IntStream.range(0, table.size())
                .filter(record -> table.layout(record).role() != RecordRole.NOISE)
                .toArray();
        readouts = records.length == sequence.readouts().size() ? sequence.readouts() : sequence.imaging();
    }

    /** @param hashMatches whether the raw file is known to be this sequence's */
    void check(String sequenceName, boolean hashMatches) {
        String counts = "it has " + Notes.count(records.length, "read-out") + ", and " + sequenceName + " plays "
                + Notes.count(readouts.size(), "read-out");
        if (hashMatches && records.length < readouts.size()) {
            throw new BadInputException("The scan is incomplete: " + counts
                    + ". Copy the raw file again or, if the scan was stopped, repeat it.");
        } else if (records.length != readouts.size()) {
            throw another(sequenceName, counts);
        }
        for (int i = 0; i < records.length; i++) {
            int line = table.column(Counter.KSPACE_ENCODING_STEP_1).get(records[i]);
            int partition = table.column(Counter.KSPACE_ENCODING_STEP_2).get(records[i]);
            if (table.layout(records[i]).samples() != readouts.get(i).samples()
                    || !sequence.hasLabels(readouts.get(i), line, partition)) {
                throw another(sequenceName, "its read-out " + (i + 1) + " has another length or another line");
            }
        }
        double takenMs = Stamps.betweenMs(table, records[0], records[records.length - 1]);
        double playedMs = (readouts.getLast().timeUs() - readouts.getFirst().timeUs()) / 1e3;
        if (!hashMatches
                && measurement.header().isSiemens()
                && Math.abs(takenMs - playedMs) > MAX_CLOCK_ERROR_MS + DURATION_TOLERANCE * playedMs) {
            throw another(
                    sequenceName,
                    "its read-outs span " + Notes.figure(takenMs / 1e3) + " s, and the sequence's "
                            + Notes.figure(playedMs / 1e3) + " s");
        }
    }

    private static BadInputException another(String sequenceName, String evidence) {
        return new BadInputException("It was not played from " + sequenceName + ": " + evidence
                + ". Give the .seq file that the scanner played for it.");
    }

    /** The measurement as the sequence describes it. Call {@link #check} first. */
    Measurement described() {
        RecordTable described = table.emptyCopy();
        int next = 0;
        for (int record = 0; record < table.size(); record++) {
            RecordHeader header = table.header(record);
            described.add(header.layout().role() == RecordRole.NOISE ? header : placed(header, readouts.get(next++)));
        }
        return measurement.with(sequence, described);
    }

    private RecordHeader placed(RecordHeader header, Readout readout) {
        SampleLayout stored = header.layout();
        boolean reversed = sequence.isReversed(readout);
        var layout = new SampleLayout(
                readout.isNoise() ? RecordRole.NOISE : RecordRole.IMAGING,
                reversed,
                stored.samples(),
                stored.coils(),
                0,
                0,
                // Scanners count a reversed echo's centre from one sample later.
                readout.centreSample() + (reversed ? 1 : 0),
                0,
                false,
                readout.dwellNs() / 1e3f);
        return new RecordHeader(
                layout,
                header.placement(),
                counter -> sequence.counter(readout, counter),
                header.stamp(),
                header.offset());
    }
}
