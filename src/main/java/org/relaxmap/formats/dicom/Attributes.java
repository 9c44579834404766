package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/** The attributes of a DICOM file that {@link Tag} names, as they were read. A value is decoded when it is asked for. */
final class Attributes {
    static final int PREAMBLE_BYTES = 132;

    private static final int MAX_DEPTH = 16;
    private static final int MAX_ITEMS = 20_000;
    private static final int MAX_TEXT_BYTES = 1024;
    private static final int META_GROUP = 2;
    private static final int DELIMITER_GROUP = 0xFFFE;
    private static final Set<String> LONG_LENGTH =
            Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

    /** Big-endian and deflated: the two in which not even the header can be read. */
    private static final Set<String> FOREIGN_SYNTAXES = Set.of("1.2.840.10008.1.2.2", "1.2.840.10008.1.2.1.99");

    private static final Map<Integer, Tag> KNOWN =
            Arrays.stream(Tag.values()).collect(Collectors.toMap(Tag::code, tag -> tag));

    /** @param explicit whether the attributes within a sequence state their types */
    private record Value(ByteBuffer bytes, boolean explicit) {}

    private final Map<Tag, Value> values = new EnumMap<>(Tag.class);

    /** The file may end within its pixels, which only {@link #bytes} then shows. */
    static Attributes ofFile(byte[] file) {
        ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).position(PREAMBLE_BYTES);
        var attributes = new Attributes();
        try {
            while (in.remaining() > 2 && in.getShort(in.position()) == META_GROUP) {
                attributes.readOne(in, true, 0);
            }
            String syntax = attributes.text(Tag.TRANSFER_SYNTAX_UID);
            if (FOREIGN_SYNTAXES.contains(syntax)) {
                throw compressed();
            }
            while (in.hasRemaining()) {
                attributes.readOne(in, !syntax.equals(TransferSyntax.IMPLICIT_LITTLE_ENDIAN.uid()), 0);
            }
        } catch (BufferUnderflowException _) {
            throw damaged("it ends within its header");
        }
        return attributes;
    }

    /** False at the delimiter that ends an item. */
    private boolean readOne(ByteBuffer in, boolean explicit, int depth) {
        int code = code(in);
        boolean typed = explicit && code >>> 16 != DELIMITER_GROUP;
        String vr = typed ? ISO_8859_1.decode(take(in, 2)).toString() : "";
        int length = typed ? Short.toUnsignedInt(in.getShort()) : 0;
        if (!typed || LONG_LENGTH.contains(vr)) {
            length = in.getInt();
        }
        // A sequence that passed through a program which did not know it is kept in the implicit encoding.
        boolean explicitWithin = explicit && !vr.equals("UN");
        ByteBuffer value;
        if (code == Tag.PIXEL_DATA.code() && depth == 0) {
            value = take(in, in.remaining());
        } else if (length == DataSet.UNDEFINED_LENGTH) {
            int start = in.position();
            items(in, explicitWithin, depth + 1, false);
            value = in.slice(start, in.position() - start);
        } else {
            value = take(in, length);
        }
        Tag tag = KNOWN.get(code);
        if (tag != null) {
            values.put(tag, new Value(value, explicitWithin));
        }
        return code != DataSet.END_OF_ITEM;
    }

    /** @param wanted false to find only where the items end */
    private static List<Attributes> items(ByteBuffer in, boolean explicit, int depth, boolean wanted) {
        List<Attributes> items = new ArrayList<>();
        while (in.hasRemaining()) {
            int code = code(in);
            int length = in.getInt();
            if (code == DataSet.END_OF_SEQUENCE) {
                break;
            }
            if (code != DataSet.ITEM || depth > MAX_DEPTH || items.size() == MAX_ITEMS) {
                throw damaged("a sequence is malformed, or past the limit of " + Notes.count(MAX_ITEMS, "item")
                        + " and " + MAX_DEPTH + " levels");
            }
            var item = new Attributes();
            ByteBuffer content = length == DataSet.UNDEFINED_LENGTH ? in : take(in, length);
            boolean more = wanted || length == DataSet.UNDEFINED_LENGTH;
            while (more && content.hasRemaining()) {
                more = item.readOne(content, explicit, depth);
            }
            if (wanted) {
                items.add(item);
            }
        }
        return items;
    }

    private static int code(ByteBuffer in) {
        return Integer.rotateLeft(in.getInt(), 16);
    }

    private static ByteBuffer take(ByteBuffer in, int length) {
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        in.position(in.position() + length);
        return in.slice(in.position() - length, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    List<Attributes> items(Tag tag) {
        Value value = values.get(tag);
        try {
            return value == null ? List.of() : items(bytes(tag), value.explicit(), 1, true);
        } catch (BufferUnderflowException _) {
            throw damaged("a sequence is cut short");
        }
    }

    /** These attributes, with those of {@code others} laid over them in turn. */
    Attributes with(List<Attributes> others) {
        var all = new Attributes();
        all.values.putAll(values);
        others.forEach(other -> all.values.putAll(other.values));
        return all;
    }

    /** Empty if it is absent. */
    ByteBuffer bytes(Tag tag) {
        Value value = values.get(tag);
        return (value == null ? ByteBuffer.allocate(0) : value.bytes().slice()).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Empty if it is absent. Only its ASCII letters can be relied on. */
    String text(Tag tag) {
        ByteBuffer bytes = bytes(tag);
        return ISO_8859_1
                .decode(bytes.limit(Math.min(bytes.limit(), MAX_TEXT_BYTES)))
                .toString()
                .trim();
    }

    double number(Tag tag, double absent) {
        ByteBuffer bytes = bytes(tag);
        return switch (tag.vr()) {
            case US -> bytes.remaining() < Short.BYTES ? absent : Short.toUnsignedInt(bytes.getShort());
            case FD -> bytes.remaining() < Double.BYTES ? absent : bytes.getDouble();
            default -> Arrays.stream(numbers(tag)).findFirst().orElse(absent);
        };
    }

    /** Of a decimal or integer string. */
    double[] numbers(Tag tag) {
        String text = text(tag);
        try {
            return text.isEmpty()
                    ? new double[0]
                    : Arrays.stream(text.split("\\\\", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray();
        } catch (NumberFormatException _) {
            throw damaged(Notes.quoted(text) + " stands where a number belongs");
        }
    }

    static BadInputException damaged(String sign) {
        return new BadInputException("This DICOM file is damaged: " + sign + ". Export its series again.");
    }

    static BadInputException compressed() {
        return new BadInputException("This DICOM file is compressed or big-endian. Export its series uncompressed,"
                + " or convert it with gdcmconv --raw.");
    }
}
