package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** DICOM attributes and their little-endian encoding. Text is UTF-8, and must already fit its attribute. */
final class DataSet {
    static final int ITEM = 0xFFFE_E000;
    static final int END_OF_ITEM = 0xFFFE_E00D;
    static final int END_OF_SEQUENCE = 0xFFFE_E0DD;
    static final int UNDEFINED_LENGTH = -1;

    /** Bytes that are made only as they are written. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private sealed interface Value {}

    private record Bytes(int length, Content content) implements Value {}

    private record Items(List<DataSet> items) implements Value {}

    private final SortedMap<Tag, Value> values = new TreeMap<>(Comparator.comparingInt(Tag::code));

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    DataSet with(DataSet others) {
        values.putAll(others.values);
        return this;
    }

    /** With no text, the attribute is present and empty, which means "unknown". */
    DataSet text(Tag tag, String... texts) {
        byte[] bytes = String.join("\\", texts).getBytes(UTF_8);
        if (bytes.length % 2 != 0) {
            bytes = Arrays.copyOf(bytes, bytes.length + 1);
            bytes[bytes.length - 1] = tag.vr().padding();
        }
        return bytes(tag, bytes);
    }

    DataSet decimal(Tag tag, double... numbers) {
        return tag.vr() == Vr.FD
                ? bytes(tag, littleEndian(8).putDouble(numbers[0]).array())
                : text(
                        tag,
                        Arrays.stream(numbers).mapToObj(DataSet::decimalString).collect(Collectors.joining("\\")));
    }

    DataSet integer(Tag tag, int number) {
        return switch (tag.vr()) {
            case IS -> text(tag, Integer.toString(number));
            case UL -> bytes(tag, littleEndian(4).putInt(number).array());
            case US -> {
                if (number < 0 || number > 0xFFFF) {
                    throw new IllegalArgumentException(number + " does not fit " + tag);
                }
                yield bytes(tag, littleEndian(2).putShort((short) number).array());
            }
            default -> throw new IllegalArgumentException(tag + " holds no integer");
        };
    }

    DataSet pointer(Tag tag, Tag target) {
        return bytes(tag, putTag(littleEndian(4), target.code()).array());
    }

    DataSet bytes(Tag tag, byte[] bytes) {
        return bulk(tag, bytes.length, out -> out.write(bytes));
    }

    DataSet bulk(Tag tag, int length, Content content) {
        values.put(tag, new Bytes(length, content));
        return this;
    }

    DataSet sequence(Tag tag, DataSet item) {
        return sequence(tag, List.of(item));
    }

    DataSet sequence(Tag tag, List<DataSet> items) {
        values.put(tag, new Items(items));
        return this;
    }

    void writeTo(OutputStream out, TransferSyntax syntax) throws IOException {
        for (Map.Entry<Tag, Value> entry : values.entrySet()) {
            switch (entry.getValue()) {
                case Bytes(int length, Content content) -> {
                    out.write(header(entry.getKey(), length, syntax));
                    content.writeTo(out);
                }
                case Items(List<DataSet> items) -> {
                    out.write(header(entry.getKey(), UNDEFINED_LENGTH, syntax));
                    for (DataSet item : items) {
                        out.write(implicitHeader(ITEM, UNDEFINED_LENGTH));
                        item.writeTo(out, syntax);
                        out.write(implicitHeader(END_OF_ITEM, 0));
                    }
                    out.write(implicitHeader(END_OF_SEQUENCE, 0));
                }
            }
        }
    }

    /** Nine digits, with a sign, a point and an exponent, stay within the 16 characters of a decimal string. */
    static String decimalString(double number) {
        BigDecimal rounded =
                BigDecimal.valueOf(number).round(new MathContext(9)).stripTrailingZeros();
        String plain = rounded.toPlainString();
        return plain.length() <= 16 ? plain : rounded.unscaledValue() + "E" + -rounded.scale();
    }

    private static byte[] header(Tag tag, int length, TransferSyntax syntax) {
        if (syntax == TransferSyntax.IMPLICIT_LITTLE_ENDIAN) {
            return implicitHeader(tag.code(), length);
        }
        boolean wide = tag.vr().hasLongLength();
        ByteBuffer header = putTag(littleEndian(wide ? 12 : 8), tag.code())
                .put(tag.vr().name().getBytes(US_ASCII));
        return (wide ? header.putShort((short) 0).putInt(length) : header.putShort((short) length)).array();
    }

    private static byte[] implicitHeader(int code, int length) {
        return putTag(littleEndian(8), code).putInt(length).array();
    }

    private static ByteBuffer putTag(ByteBuffer buffer, int code) {
        return buffer.putShort((short) (code >>> 16)).putShort((short) code);
    }
}
