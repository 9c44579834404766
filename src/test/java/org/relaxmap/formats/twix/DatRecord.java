package org.relaxmap.formats.twix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One record of a Siemens raw file, for tests to write. */
final class DatRecord {
    static final int END = 0;
    static final int FEEDBACK = 1;
    static final int PHYSIOLOGY = 5;
    static final int GAIN_CORRECTED = 10;
    static final int NEGATED = 17;
    static final int PHASE_CORRECTION = 21;
    static final int REFERENCE = 22;
    static final int REFERENCE_AND_IMAGE = 23;
    static final int REVERSED = 24;
    static final int NOISE = 25;

    /** [channel][sample][real, imaginary] */
    float[] samples;

    int channels;
    long flags;
    int line;
    int partition;
    int slice;
    int echo;
    int centreSample;
    int centreLine;
    int centrePartition;
    int stamp;
    float[] positionMm = {4, -17, 23};

    /** Phase runs towards posterior, the read-out towards the right, and the slices towards the head. */
    float[] quaternion = {(float) Math.sqrt(0.5), 0, 0, (float) Math.sqrt(0.5)};

    DatRecord(int channels, float[] samples) {
        this.channels = channels;
        this.samples = samples;
        centreSample = length() / 2;
    }

    int length() {
        return samples.length / 2 / channels;
    }

    DatRecord flag(int bit) {
        flags |= 1L << bit;
        return this;
    }

    byte[] bytes(boolean vb, int measurement) {
        int before = vb ? 0 : 192;
        int channelHeader = vb ? 128 : 32;
        byte[] bytes = new byte[before + channels * channelHeader + Float.BYTES * samples.length];
        ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        header(out, vb, measurement);
        for (int channel = 0; channel < channels; channel++) {
            int at = before + channel * (channelHeader + 8 * length());
            if (vb) {
                header(out.position(at), true, measurement);
            }
            out.position(at + channelHeader);
            for (int i = 0; i < 2 * length(); i++) {
                out.putFloat(samples[2 * length() * channel + i]);
            }
        }
        if ((flags & 1 << PHYSIOLOGY) != 0) {
            // Such a packet is known by its length alone.
            out.putInt(vb ? 28 : 48, 0);
        }
        return bytes;
    }

    private void header(ByteBuffer out, boolean vb, int measurement) {
        int start = out.position();
        out.putInt(out.capacity() | 1 << 31).putInt(measurement).putInt(1).putInt(stamp);
        out.position(start + (vb ? 20 : 40)).putLong(flags | 1 << 3);
        for (int value : new int[] {length(), channels, line, 0, slice, partition, echo}) {
            out.putChar((char) value);
        }
        out.putChar(start + (vb ? 64 : 84), (char) centreSample);
        out.position(start + (vb ? 76 : 96)).putChar((char) centreLine).putChar((char) centrePartition);
        out.position(start + (vb ? 96 : 100));
        for (float[] values : new float[][] {positionMm, quaternion}) {
            for (float value : values) {
                out.putFloat(value);
            }
        }
    }
}
