package org.relaxmap.formats.twix;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.mri.Vec3;

/** Steps through a measurement's records, and reads their headers alone. */
final class RecordCursor {
    static final long GAIN_CORRECTED = 1L << 10;
    static final long NEGATED = 1L << 17;
    static final long REVERSED = 1L << 24;
    static final long FIRST_IN_SLICE = 1L << 28;
    static final long LAST_IN_SLICE_OR_SCAN = 1L << 29 | 1L << 11;

    private static final long END = 1L;
    private static final long PHYSIOLOGY = 1L << 5;
    private static final long READ_OUT_FLAGS = -1L << 14;
    private static final int LENGTH_MASK = (1 << 25) - 1;

    /** The first role whose flags a record has is its own. With none of them it is a line of the images. */
    private static final List<Map.Entry<RecordRole, Long>> ROLES = List.of(
            Map.entry(RecordRole.NOISE, 1L << 25),
            Map.entry(RecordRole.FEEDBACK, 1L << 1 | 1L << 2),
            Map.entry(RecordRole.PHASE_CORRECTION, 1L << 21),
            Map.entry(RecordRole.PHASE_STABILISATION, 1L << 14 | 1L << 15),
            Map.entry(RecordRole.DUMMY, 1L << 51),
            Map.entry(RecordRole.NAVIGATOR, 1L << 60),
            Map.entry(RecordRole.IMAGING, 1L << 23),
            Map.entry(RecordRole.CALIBRATION, 1L << 22));

    private final Section section;
    private final Generation generation;
    private final Runnable onRecord;
    private ByteBuffer header = ByteBuffer.allocate(0);
    private long at;
    private long nextAt;
    private long measurementNumber = Long.MIN_VALUE;

    /** @param onRecord runs for every record, those that are passed over too */
    RecordCursor(Section section, Runnable onRecord) {
        this.section = section;
        this.onRecord = onRecord;
        generation = section.generation();
        nextAt = section.recordsAt();
    }

    /** Moves to the next read-out, or returns false at the record that ends the measurement. */
    boolean next() {
        do {
            onRecord.run();
            at = nextAt;
            header = section.read(at, generation.headerBytes);
            // A packet of physiological data need not belong to the measurement.
            if (!has(PHYSIOLOGY) || has(END | READ_OUT_FLAGS)) {
                requireSameMeasurement();
            }
            if (has(END)) {
                return false;
            }
            // A read-out's stated length may cover several records, which were sent in one packet.
            long length = has(PHYSIOLOGY)
                    ? header.getInt(0) & LENGTH_MASK
                    : generation.channelsAt
                            + channels() * (generation.channelHeaderBytes + 2L * Float.BYTES * samples());
            if (length < generation.headerBytes) {
                throw noRecord();
            }
            section.require(at, length);
            nextAt = at + length;
        } while (has(PHYSIOLOGY));
        return true;
    }

    /** The format has no checksum, but a header that is out of step or overwritten lacks the measurement's number. */
    private void requireSameMeasurement() {
        if (measurementNumber != Long.MIN_VALUE && measurementNumber != header.getInt(4)) {
            throw noRecord();
        }
        measurementNumber = header.getInt(4);
    }

    private RuntimeException noRecord() {
        return Section.damaged("there is no record at byte " + at + ", where one should start");
    }

    boolean has(long anyOfFlags) {
        return (header.getLong(generation.flagsAt) & anyOfFlags) != 0;
    }

    RecordRole role() {
        for (Map.Entry<RecordRole, Long> role : ROLES) {
            if (has(role.getValue())) {
                return role.getKey();
            }
        }
        return RecordRole.IMAGING;
    }

    /** Where the first channel's samples start. */
    long samplesAt() {
        return at + generation.channelsAt + generation.channelHeaderBytes;
    }

    /** In ticks of 2.5 ms since midnight. */
    long stamp() {
        return Integer.toUnsignedLong(header.getInt(12));
    }

    int samples() {
        return field(8);
    }

    int channels() {
        return field(10);
    }

    int discardPre() {
        return field(40);
    }

    int discardPost() {
        return field(42);
    }

    int centreSample() {
        return field(44);
    }

    /** As in a converted file, two user counters hold the line and the partition at the centre of k-space. */
    int counter(Counter counter) {
        return switch (counter) {
            case KSPACE_ENCODING_STEP_1 -> field(12);
            case AVERAGE -> field(14);
            case SLICE -> field(16);
            case KSPACE_ENCODING_STEP_2 -> field(18);
            case CONTRAST -> field(20);
            case PHASE -> field(22);
            case REPETITION -> field(24);
            case SET -> field(26);
            case SEGMENT -> field(28);
            case USER0 -> field(30);
            case USER1 -> field(32);
            case USER2 -> field(34);
            case USER3 -> field(36);
            case USER4 -> field(38);
            case USER5 -> field(56);
            case USER6 -> field(58);
            case USER7 -> 0;
        };
    }

    private int field(int bytesAfterFlags) {
        return header.getChar(generation.flagsAt + bytesAfterFlags);
    }

    /** The position and the quaternion, as stored. */
    ByteBuffer pose() {
        return header.slice(generation.positionAt, 7 * Float.BYTES).order(header.order());
    }

    /** The quaternion is (w, x, y, z), and its matrix has the columns phase, read and slice. */
    static SlabPlacement placement(ByteBuffer pose) {
        var positionMm = new Vec3(pose.getFloat(0), pose.getFloat(4), pose.getFloat(8));
        double w = pose.getFloat(12);
        var axis = new Vec3(pose.getFloat(16), pose.getFloat(20), pose.getFloat(24));
        return new SlabPlacement(
                positionMm,
                rotated(new Vec3(0, 1, 0), w, axis),
                rotated(new Vec3(1, 0, 0), w, axis),
                rotated(new Vec3(0, 0, 1), w, axis),
                Vec3.ZERO);
    }

    /** In this form a quaternion of zeros gives zeros, and one of another length than 1 shows in the result. */
    private static Vec3 rotated(Vec3 v, double w, Vec3 axis) {
        return v.times(w * w - axis.dot(axis))
                .plus(axis.times(2 * axis.dot(v)))
                .plus(axis.cross(v).times(2 * w));
    }
}
