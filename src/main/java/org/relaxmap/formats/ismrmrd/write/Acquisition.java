package org.relaxmap.formats.ismrmrd.write;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.relaxmap.formats.ismrmrd.AcquisitionField;
import org.relaxmap.mri.Vec3;

/** One record to be written. Any header field can be set, and none is checked against the samples. */
public final class Acquisition {
    private final ByteBuffer head =
            ByteBuffer.allocate(AcquisitionField.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final float[] samples;
    private float[] trajectory = {};

    /**
     * Starts as a symmetric echo of version 1, with every other field zero.
     *
     * @param samples [channel][sample][real, imaginary]; shared, not copied
     */
    public Acquisition(int channels, float[] samples) {
        this.samples = samples;
        int length = channels == 0 ? 0 : samples.length / 2 / channels;
        set(AcquisitionField.VERSION, 1);
        set(AcquisitionField.NUMBER_OF_SAMPLES, length);
        set(AcquisitionField.CENTER_SAMPLE, length >> 1);
        set(AcquisitionField.AVAILABLE_CHANNELS, channels);
        set(AcquisitionField.ACTIVE_CHANNELS, channels);
    }

    /** Sets a field's leading elements. */
    public Acquisition set(AcquisitionField field, Number... values) {
        if (values.length > field.count()) {
            throw new IllegalArgumentException(field + " has only " + field.count() + " elements");
        }
        int at = field.offset();
        for (Number value : values) {
            switch (field.type()) {
                case U16 -> head.putShort(at, unsignedShort(field, value.longValue()));
                case U32, I32 -> head.putInt(at, value.intValue());
                case U64 -> head.putLong(at, value.longValue());
                case F32 -> head.putFloat(at, value.floatValue());
            }
            at += field.type().bytes();
        }
        return this;
    }

    public Acquisition set(AcquisitionField field, Vec3 vector) {
        return set(field, vector.x(), vector.y(), vector.z());
    }

    /** Raises a flag. They are numbered from 1, as in the standard: noise is 19. */
    public Acquisition flag(int number) {
        return set(AcquisitionField.FLAGS, head.getLong(AcquisitionField.FLAGS.offset()) | (1L << (number - 1)));
    }

    public Acquisition trajectory(int dimensions, float[] positions) {
        trajectory = positions;
        return set(AcquisitionField.TRAJECTORY_DIMENSIONS, dimensions);
    }

    float[] trajectory() {
        return trajectory;
    }

    /** A copy of the header in its packed form, which is also that of the ISMRMRD stream. */
    public byte[] head() {
        return head.array().clone();
    }

    public float[] samples() {
        return samples;
    }

    private static short unsignedShort(AcquisitionField field, long value) {
        if (value < 0 || value > 0xffff) {
            throw new IllegalArgumentException(field + " cannot hold " + value);
        }
        return (short) value;
    }
}
