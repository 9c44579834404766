package org.relaxmap.formats.twix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/** The bytes of one measurement: a header of named text buffers, and then the records. */
record Section(RawFile file, Generation generation, long start, long end) {
    private static final int MAX_MEASUREMENTS = 64;
    private static final int DIRECTORY_ENTRY_BYTES = 152;
    private static final int MAX_BUFFERS = 32;
    private static final int MAX_NAME_BYTES = 32;

    /** The largest in a real file has about 0.6 MiB. */
    private static final int MAX_BUFFER_BYTES = 8 << 20;

    /** A VB file is one measurement, whose first buffer is always the same. */
    static boolean startsVb(ByteBuffer start) {
        return ISO_8859_1.decode(start.slice(8, 7)).toString().equals("Config\0");
    }

    static boolean startsDirectory(ByteBuffer start) {
        return start.getInt(0) == 0 && start.getInt(4) >= 1 && start.getInt(4) <= MAX_MEASUREMENTS;
    }

    /** In the order of their acquisition. */
    static List<Section> of(RawFile file) {
        if (startsVb(file.start())) {
            return List.of(new Section(file, Generation.VB, 0, file.size()));
        }
        int count = file.start().getInt(4);
        var whole = new Section(file, Generation.VD, 0, file.size());
        ByteBuffer directory = whole.read(8, count * DIRECTORY_ENTRY_BYTES);
        List<Section> sections = new ArrayList<>();
        long earliest = 8L + directory.limit();
        for (int at = 0; at < directory.limit(); at += DIRECTORY_ENTRY_BYTES) {
            long start = directory.getLong(at + 8);
            long length = directory.getLong(at + 16);
            if (start < earliest || length < 0) {
                throw damaged("its directory of measurements is impossible");
            }
            whole.require(start, length);
            // A lone measurement may be given no length.
            sections.add(new Section(file, Generation.VD, start, length == 0 ? file.size() : start + length));
            earliest = start + Math.max(1, length);
        }
        return sections;
    }

    long recordsAt() {
        return start + Integer.toUnsignedLong(read(start, 4).getInt());
    }

    /** Empty if there is none of this name. */
    String buffer(String name) {
        long headerEnd = recordsAt();
        int count = read(start + 4, 4).getInt();
        require(start, headerEnd - start);
        if (count < 1 || count > MAX_BUFFERS) {
            throw damaged("a measurement's header is not where the file says");
        }
        long at = start + 8;
        for (int i = 0; i < count; i++) {
            String lead = ISO_8859_1.decode(read(at, MAX_NAME_BYTES)).toString();
            int nameLength = lead.indexOf('\0');
            long length = Integer.toUnsignedLong(read(at + nameLength + 1, 4).getInt());
            at += nameLength + 5;
            if (nameLength < 1 || length > headerEnd - at) {
                throw damaged("the parts of a measurement's header do not fit together");
            } else if (lead.startsWith(name + '\0')) {
                return text(name, at, length);
            }
            at += length;
        }
        return "";
    }

    private String text(String name, long at, long length) {
        if (length > MAX_BUFFER_BYTES) {
            throw damaged(
                    "the part " + name + " of its header is past the limit of " + (MAX_BUFFER_BYTES >> 20) + " MiB");
        }
        return ISO_8859_1.decode(read(at, (int) length)).toString();
    }

    ByteBuffer read(long offset, int length) {
        require(offset, length);
        return file.read(offset, length);
    }

    void require(long offset, long length) {
        if (length > file.size() - offset) {
            throw new BadInputException(
                    "The file is cut short: it is truncated after " + file.size()
                            + " bytes, before the end of its measurement. Copy it from the scanner again, and wait until the copy is complete.");
        } else if (length > end - offset) {
            throw damaged("a measurement runs past the end that the directory gives it");
        }
    }

    static BadInputException damaged(String what) {
        return new BadInputException("The file is damaged: " + what + ". Copy it from the scanner again.");
    }
}
