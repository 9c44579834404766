package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes outside text fit DICOM's value representations. A backslash would split a value in two. */
final class DicomText {
    static final int SHORT = 16;
    static final int LONG = 64;

    private static final Pattern FORBIDDEN = Pattern.compile("[\\\\\\p{Cc}\\p{Cs}]");
    private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3])([0-5]\\d(([0-5]\\d|60)(\\.\\d{1,6})?)?)?");
    private static final int NAME_GROUPS = 3;
    private static final int NAME_COMPONENTS = 5;

    private DicomText() {}

    /** Prose may be shortened. The limit is taken in bytes, as the strictest readers take it. */
    static String prose(String text, int maxBytes) {
        CharBuffer characters = CharBuffer.wrap(cleaned(text));
        UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(maxBytes), true);
        return characters.flip().toString().strip();
    }

    /** An identifier is kept whole or not at all: a shortened one could be somebody else's. */
    static String identifier(String text, int maxCharacters) {
        return FORBIDDEN.matcher(text).find() || text.codePointCount(0, text.length()) > maxCharacters ? "" : text;
    }

    /** Up to three spellings, joined by {@code =}, each of five components and 64 characters of any script. */
    static String personName(String text) {
        return Arrays.stream(cleaned(text).split("=", -1))
                .limit(NAME_GROUPS)
                .map(DicomText::nameGroup)
                .collect(Collectors.joining("="));
    }

    /** A zero before a component is against the standard but is kept, since the scanner's own images carry it too. */
    static String uid(String text) {
        return text.length() <= LONG && text.matches("\\d+(\\.\\d+)+") ? text : "";
    }

    static String date(String text) {
        try {
            return LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE).getYear() > 999 && text.length() == 8
                    ? text
                    : "";
        } catch (DateTimeParseException notADate) {
            return "";
        }
    }

    static String time(String text) {
        return TIME.matcher(text).matches() ? text : "";
    }

    static String oneOf(String text, String pattern) {
        return text.matches(pattern) ? text : "";
    }

    private static String nameGroup(String group) {
        String[] components = group.split("\\^", NAME_COMPONENTS);
        components[components.length - 1] = components[components.length - 1].replace('^', ' ');
        return String.join("^", components)
                .codePoints()
                .limit(LONG)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString()
                .strip();
    }

    private static String cleaned(String text) {
        return FORBIDDEN.matcher(text).replaceAll(" ").strip();
    }
}
