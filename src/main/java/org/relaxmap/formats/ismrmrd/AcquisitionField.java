package org.relaxmap.formats.ismrmrd;

import java.util.Locale;

/** The fields of an acquisition header, with their places in its packed, little-endian form. */
public enum AcquisitionField {
    VERSION(0, NumberType.U16, 1),
    FLAGS(2, NumberType.U64, 1),
    MEASUREMENT_UID(10, NumberType.U32, 1),
    SCAN_COUNTER(14, NumberType.U32, 1),
    ACQUISITION_TIME_STAMP(18, NumberType.U32, 1),
    PHYSIOLOGY_TIME_STAMP(22, NumberType.U32, 3),
    NUMBER_OF_SAMPLES(34, NumberType.U16, 1),
    AVAILABLE_CHANNELS(36, NumberType.U16, 1),
    ACTIVE_CHANNELS(38, NumberType.U16, 1),
    CHANNEL_MASK(40, NumberType.U64, 16),
    DISCARD_PRE(168, NumberType.U16, 1),
    DISCARD_POST(170, NumberType.U16, 1),
    CENTER_SAMPLE(172, NumberType.U16, 1),
    ENCODING_SPACE_REF(174, NumberType.U16, 1),
    TRAJECTORY_DIMENSIONS(176, NumberType.U16, 1),
    SAMPLE_TIME_US(178, NumberType.F32, 1),
    POSITION(182, NumberType.F32, 3),
    READ_DIR(194, NumberType.F32, 3),
    PHASE_DIR(206, NumberType.F32, 3),
    SLICE_DIR(218, NumberType.F32, 3),
    PATIENT_TABLE_POSITION(230, NumberType.F32, 3),
    KSPACE_ENCODE_STEP_1(242, NumberType.U16, 1),
    KSPACE_ENCODE_STEP_2(244, NumberType.U16, 1),
    AVERAGE(246, NumberType.U16, 1),
    SLICE(248, NumberType.U16, 1),
    CONTRAST(250, NumberType.U16, 1),
    PHASE(252, NumberType.U16, 1),
    REPETITION(254, NumberType.U16, 1),
    SET(256, NumberType.U16, 1),
    SEGMENT(258, NumberType.U16, 1),
    USER(260, NumberType.U16, 8),
    USER_INT(276, NumberType.I32, 8),
    USER_FLOAT(308, NumberType.F32, 8);

    public static final int HEADER_BYTES = 340;

    /** The type of a field's elements. */
    public enum NumberType {
        U16(2),
        U32(4),
        U64(8),
        I32(4),
        F32(4);

        private final int bytes;

        NumberType(int bytes) {
            this.bytes = bytes;
        }

        public int bytes() {
            return bytes;
        }
    }

    private final int offset;
    private final NumberType type;
    private final int count;

    AcquisitionField(int offset, NumberType type, int count) {
        this.offset = offset;
        this.type = type;
        this.count = count;
    }

    public int offset() {
        return offset;
    }

    public NumberType type() {
        return type;
    }

    /** How many elements it has. */
    public int count() {
        return count;
    }

    /** Its name in an HDF5 file. */
    public String memberName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether HDF5 nests it in the member {@code idx}. */
    public boolean isCounter() {
        return offset >= KSPACE_ENCODE_STEP_1.offset && offset <= USER.offset;
    }
}
