package org.relaxmap.formats.twix;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SampleReader;
import org.relaxmap.formats.raw.SlabPlacement;

/**
 * A measurement's records, from one pass over their headers.
 *
 * @param stoppedEarly whether the sequence marked its first line, and never came to mark its last
 */
record RecordIndex(RecordTable table, SampleReader reader, boolean stoppedEarly) {
    /** Of an adjustment only the noise is kept. Its images are of another contrast and grid. */
    static RecordIndex of(Section section, SequenceKind kind, Ascconv protocol, Budget budget) {
        var table = new RecordTable(budget, Map.of());
        var cursor = new RecordCursor(section, budget::step);
        var reversedCentre = new ReversedCentre(section, budget);
        List<Double> dwellsNs = protocol.numbers("sRXSPEC.alDwellTime");
        ToIntFunction<Counter> counters = kind == SequenceKind.PULSEQ
                ? counter -> counter == Counter.USER5 || counter == Counter.USER6 ? 0 : cursor.counter(counter)
                : cursor::counter;
        LongStream.Builder corrected = LongStream.builder();
        LongStream.Builder negated = LongStream.builder();
        int correctedChannels = 0;
        boolean begun = false;
        boolean finished = false;
        ByteBuffer pose = ByteBuffer.allocate(0);
        SlabPlacement placement = null;
        while (cursor.next()) {
            RecordRole role = cursor.role();
            if (kind == SequenceKind.ADJUSTMENT && role != RecordRole.NOISE) {
                continue;
            }
            if (placement == null || !pose.equals(cursor.pose())) {
                pose = cursor.pose();
                placement = RecordCursor.placement(pose);
            }
            boolean reversed = cursor.has(RecordCursor.REVERSED);
            var layout = new SampleLayout(
                    role,
                    reversed,
                    cursor.samples(),
                    cursor.channels(),
                    cursor.discardPre(),
                    cursor.discardPost(),
                    reversed && role != RecordRole.NOISE ? reversedCentre.of(cursor) : cursor.centreSample(),
                    0,
                    false,
                    (float) dwellUs(cursor, section.generation(), kind, protocol, dwellsNs));
            if (table.add(new RecordHeader(layout, placement, counters, cursor.stamp(), cursor.samplesAt()))) {
                if (cursor.has(RecordCursor.GAIN_CORRECTED)) {
                    corrected.add(cursor.samplesAt());
                    correctedChannels = Math.max(correctedChannels, cursor.channels());
                }
                if (cursor.has(RecordCursor.NEGATED)) {
                    negated.add(cursor.samplesAt());
                }
            }
            if (role == RecordRole.IMAGING) {
                begun |= cursor.has(RecordCursor.FIRST_IN_SLICE);
            }
            finished |= begun && cursor.has(RecordCursor.LAST_IN_SLICE_OR_SCAN);
        }
        var reader = new ChannelReader(
                section, corrected.build().toArray(), negated.build().toArray(), correctedChannels);
        return new RecordIndex(table, reader, begun && !finished);
    }

    /** Zero if it is not known. */
    private static double dwellUs(
            RecordCursor record, Generation generation, SequenceKind kind, Ascconv protocol, List<Double> dwellsNs) {
        if (kind == SequenceKind.GRADIENT_ECHO && record.role() == RecordRole.NOISE) {
            // No protocol states the read-out of a product sequence's own noise record. It is fixed for a software
            // line.
            if (generation == Generation.VB) {
                return 1e6 / 130 / record.samples();
            }
            boolean xa = !protocol.text("sProtConsistencyInfo.tBaselineString").startsWith("N4_");
            return xa ? 5 : Math.floor(76_800.0 / record.samples()) / 10;
        }
        int echo = kind == SequenceKind.GRADIENT_ECHO ? record.counter(Counter.CONTRAST) : 0;
        return dwellsNs.isEmpty() ? 0 : dwellsNs.get(echo < dwellsNs.size() ? echo : 0) / 1000;
    }
}
