package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Reads back a file in the explicit encoding. Nesting is ignored: a tag gives its first value at any depth. */
public final class DicomFile {
    private final Map<Integer, byte[]> values = new HashMap<>();

    public DicomFile(byte[] file) {
        ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(132);
        while (in.hasRemaining()) {
            int tag = Integer.rotateLeft(in.getInt(), 16);
            if (tag >>> 16 == 0xFFFE) {
                in.getInt();
                continue;
            }
            String vr = new String(new byte[] {in.get(), in.get()}, US_ASCII);
            int length = Short.toUnsignedInt(in.getShort());
            if (vr.matches("O.|SQ")) {
                length = Math.max(0, in.getInt());
            }
            byte[] value = new byte[length];
            in.get(value);
            values.putIfAbsent(tag, value);
        }
    }

    static DicomFile of(Instance instance) {
        return new DicomFile(bytes(instance));
    }

    public static byte[] bytes(Instance instance) {
        var file = new ByteArrayOutputStream();
        try {
            instance.writeFile(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    /** @param tag the name of a constant of {@link Tag} */
    public String text(String tag) {
        return text(Tag.valueOf(tag));
    }

    public byte[] pixelBytes() {
        return values.getOrDefault(Tag.PIXEL_DATA.code(), values.get(Tag.FLOAT_PIXEL_DATA.code()));
    }

    String text(Tag tag) {
        return new String(values.get(tag.code()), UTF_8).trim();
    }

    double[] numbers(Tag tag) {
        return Arrays.stream(text(tag).split("\\\\", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    double number(Tag tag) {
        return switch (tag.vr()) {
            case US -> buffer(tag).getChar();
            case FD -> buffer(tag).getDouble();
            default -> numbers(tag)[0];
        };
    }

    ByteBuffer buffer(Tag tag) {
        return ByteBuffer.wrap(values.get(tag.code())).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A classic image's pixel, through the real-world value mapping. */
    double value(int pixel) {
        return buffer(Tag.PIXEL_DATA).getChar(2 * pixel) * number(Tag.REAL_WORLD_VALUE_SLOPE)
                + number(Tag.REAL_WORLD_VALUE_INTERCEPT);
    }
}
