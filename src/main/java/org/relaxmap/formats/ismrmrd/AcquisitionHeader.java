package org.relaxmap.formats.ismrmrd;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Vec3;

/** The header of one record, in its packed, little-endian form. */
record AcquisitionHeader(ByteBuffer bytes) {
    /** The flags of each role, which the specification numbers from 1. The first role that has one decides. */
    private static final Map<RecordRole, List<Integer>> FLAGS = new EnumMap<>(Map.of(
            RecordRole.NOISE, List.of(19),
            RecordRole.NAVIGATOR, List.of(23),
            RecordRole.PHASE_CORRECTION, List.of(24),
            RecordRole.FEEDBACK, List.of(26, 28),
            RecordRole.DUMMY, List.of(27),
            RecordRole.COIL_CORRECTION, List.of(29),
            RecordRole.PHASE_STABILISATION, List.of(30, 31),
            RecordRole.IMAGING, List.of(21),
            RecordRole.CALIBRATION, List.of(20)));

    static final Map<RecordRole, String> FLAG_NAMES = Collections.unmodifiableMap(FLAGS.entrySet().stream()
            .collect(Collectors.toMap(
                    Map.Entry::getKey,
                    role -> role.getValue().stream()
                            .map(String::valueOf)
                            .collect(Collectors.joining(" or ", "flag ", "")))));

    private static final int REVERSED = 22;
    private static final int LAST_IN_MEASUREMENT = 25;
    private static final List<Integer> COMPRESSED = List.of(53, 54, 55, 56);

    /** @param offset where its samples lie */
    @SuppressWarnings("EnumOrdinal") // The counters are in the header's order.
    RecordHeader record(long offset) {
        return new RecordHeader(
                layout(),
                new SlabPlacement(
                        vector(AcquisitionField.POSITION),
                        vector(AcquisitionField.READ_DIR),
                        vector(AcquisitionField.PHASE_DIR),
                        vector(AcquisitionField.SLICE_DIR),
                        vector(AcquisitionField.PATIENT_TABLE_POSITION)),
                counter -> bytes.getChar(
                        AcquisitionField.KSPACE_ENCODE_STEP_1.offset() + Character.BYTES * counter.ordinal()),
                Integer.toUnsignedLong(bytes.getInt(AcquisitionField.ACQUISITION_TIME_STAMP.offset())),
                offset);
    }

    private SampleLayout layout() {
        if (hasAny(COMPRESSED)) {
            throw new BadInputException("The samples are compressed (flags 53 to 56), which Relaxmap does not read. "
                    + "Save the scan without compression.");
        }
        return new SampleLayout(
                role(),
                has(REVERSED),
                samples(),
                number(AcquisitionField.ACTIVE_CHANNELS),
                number(AcquisitionField.DISCARD_PRE),
                number(AcquisitionField.DISCARD_POST),
                number(AcquisitionField.CENTER_SAMPLE),
                number(AcquisitionField.ENCODING_SPACE_REF),
                trajectoryDimensions() > 0,
                bytes.getFloat(AcquisitionField.SAMPLE_TIME_US.offset()));
    }

    private RecordRole role() {
        for (Map.Entry<RecordRole, List<Integer>> role : FLAGS.entrySet()) {
            if (hasAny(role.getValue())) {
                return role.getKey();
            }
        }
        return RecordRole.IMAGING;
    }

    boolean isLastInMeasurement() {
        return has(LAST_IN_MEASUREMENT);
    }

    int samples() {
        return number(AcquisitionField.NUMBER_OF_SAMPLES);
    }

    int trajectoryDimensions() {
        return number(AcquisitionField.TRAJECTORY_DIMENSIONS);
    }

    long trajectoryBytes() {
        return (long) Float.BYTES * samples() * trajectoryDimensions();
    }

    private boolean hasAny(List<Integer> flags) {
        for (int flag : flags) {
            if (has(flag)) {
                return true;
            }
        }
        return false;
    }

    private boolean has(int flag) {
        return (bytes.getLong(AcquisitionField.FLAGS.offset()) >> (flag - 1) & 1) != 0;
    }

    private int number(AcquisitionField field) {
        return bytes.getChar(field.offset());
    }

    private Vec3 vector(AcquisitionField field) {
        int at = field.offset();
        return new Vec3(bytes.getFloat(at), bytes.getFloat(at + 4), bytes.getFloat(at + 8));
    }
}
