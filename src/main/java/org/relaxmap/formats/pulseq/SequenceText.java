package org.relaxmap.formats.pulseq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.lang3.StringUtils;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/** A Pulseq file as rows of words under their sections. It is read a line at a time, as often as needed. */
record SequenceText(Path file) {
    private static final String SIGNATURE = "[SIGNATURE]";
    private static final int GLANCE_CHARACTERS = 1 << 16;
    private static final int LINES_A_CHECKPOINT = 1 << 14;
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

    /** @param section as in {@code [RF]} or, within the extensions, {@code LABELSET} */
    record Row(int line, String section, List<String> words) {
        Row withColumns(int count) {
            if (words.size() != count) {
                throw damaged("has " + Notes.count(words.size(), "value") + ", where " + count + " belong");
            }
            return this;
        }

        double number(int column) {
            String word = column < words.size() ? words.get(column) : "";
            double value = NUMBER.matcher(word).matches() ? Double.parseDouble(word) : Double.NaN;
            if (!(Math.abs(value) <= 1e12)) {
                throw damaged("has " + Notes.quoted(word) + ", where a number belongs");
            }
            return value;
        }

        /** An id, a count or a time, none of which reaches 10⁸ in a scan. */
        int whole(int column) {
            double value = number(column);
            if (value < 0 || value > 1e8 || value != Math.rint(value)) {
                throw damaged("has " + Notes.number(value) + ", where a count or a time on its raster belongs");
            }
            return (int) value;
        }

        BadInputException damaged(String fault) {
            return SequenceText.damaged("line " + line + " " + fault);
        }
    }

    static BadInputException damaged(String fault) {
        return new BadInputException("The Pulseq file is damaged or cut short: " + fault + ". Copy it again.");
    }

    /** Whether its first line that is no comment opens the version, as in every Pulseq file. */
    boolean isPulseq() {
        try (BufferedReader in = open()) {
            char[] start = new char[GLANCE_CHARACTERS];
            return String.valueOf(start, 0, Math.max(0, in.read(start)))
                    .lines()
                    .map(SequenceText::withoutComment)
                    .filter(line -> !line.isEmpty())
                    .limit(1)
                    .anyMatch("[VERSION]"::equals);
        } catch (IOException _) {
            return false;
        }
    }

    /**
     * Gives every row to {@code reader}.
     *
     * @return the MD5 of all before the signature, with either kind of line end, since copying may have changed them
     */
    List<String> read(Consumer<Row> reader, Runnable checkpoint) {
        MessageDigest unix = DigestUtils.getMd5Digest();
        MessageDigest windows = DigestUtils.getMd5Digest();
        try (BufferedReader in = open()) {
            SequenceLimit.BYTES.check(Files.size(file));
            String section = "";
            boolean signed = false;
            int number = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                SequenceLimit.LINE_LENGTH.check(line.length());
                SequenceLimit.LINES.check(++number);
                if (number % LINES_A_CHECKPOINT == 0) {
                    checkpoint.run();
                }
                String content = withoutComment(line);
                signed |= content.equals(SIGNATURE);
                if (!signed) {
                    unix.update(((number > 1 ? "\n" : "") + line).getBytes(ISO_8859_1));
                    windows.update(((number > 1 ? "\r\n" : "") + line).getBytes(ISO_8859_1));
                }
                List<String> words = List.of(StringUtils.split(content));
                if (content.startsWith("[")) {
                    section = content;
                } else if (words.size() == 3 && words.getFirst().equals("extension")) {
                    section = words.get(1);
                    reader.accept(new Row(number, "extension", words));
                } else if (!words.isEmpty()) {
                    reader.accept(new Row(number, section, words));
                }
            }
            if (!signed) {
                unix.update("\n".getBytes(UTF_8));
                windows.update("\r\n".getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.of(HexFormat.of().formatHex(unix.digest()), HexFormat.of().formatHex(windows.digest()));
    }

    private static String withoutComment(String line) {
        return StringUtils.substringBefore(line, '#').strip();
    }

    /** Latin-1 keeps every byte of a comment as it was signed. */
    private BufferedReader open() throws IOException {
        BOMInputStream in = BOMInputStream.builder()
                .setInputStream(Files.newInputStream(file))
                .setByteOrderMarks(ByteOrderMark.UTF_8)
                .get();
        return new BufferedReader(new InputStreamReader(in, ISO_8859_1));
    }
}
