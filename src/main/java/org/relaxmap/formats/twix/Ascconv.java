package org.relaxmap.formats.twix;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/**
 * A Siemens protocol as lines of {@code key = value}, which raw files and DICOM images both carry. The scanner leaves
 * out what is zero or empty, and the case of a key differs between software lines.
 */
public final class Ascconv {
    private static final String BEGIN = "### ASCCONV BEGIN";
    private static final String END = "### ASCCONV END";

    /** Real protocols have a few thousand lines. */
    private static final int MAX_ENTRIES = 100_000;

    private static final Pattern NUMBER = Pattern.compile(
            "(?i)(?:0x(\\p{XDigit}{1,15})|([-+]?\\d{1,20}(?:\\.\\d{0,30})?(?:e[-+]?\\d{1,3})?))\\s*+(?:#.*)?");

    private final Map<String, String> values = new HashMap<>();

    private Ascconv() {}

    /** The first protocol in any text. It is empty if the text holds no whole one. */
    public static Ascconv in(String text) {
        var protocol = new Ascconv();
        int begin = text.indexOf(BEGIN);
        int end = begin < 0 ? -1 : text.indexOf(END, begin);
        if (end >= 0) {
            text.substring(begin, end).lines().skip(1).forEach(protocol::add);
        }
        return protocol;
    }

    private void add(String line) {
        int equals = line.indexOf('=');
        if (equals > 0) {
            values.put(
                    line.substring(0, equals).strip().toLowerCase(Locale.ROOT),
                    line.substring(equals + 1).strip());
        }
        if (values.size() > MAX_ENTRIES) {
            throw new BadInputException("The Siemens protocol has more than " + Notes.count(MAX_ENTRIES, "line")
                    + ", so the file is damaged. Copy it from the scanner again.");
        }
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    public boolean has(String key) {
        return values.containsKey(key.toLowerCase(Locale.ROOT));
    }

    /** Without its quotes, which DICOM doubles. Empty if it is left out. */
    public String text(String key) {
        String value = values.getOrDefault(key.toLowerCase(Locale.ROOT), "");
        int last = value.lastIndexOf('"');
        return last < 0 ? value : value.substring(0, last).replace("\"", "");
    }

    /** Zero if it is left out. */
    public double number(String key) {
        String value = values.getOrDefault(key.toLowerCase(Locale.ROOT), "0");
        Matcher parts = NUMBER.matcher(value);
        double number = !parts.matches()
                ? Double.NaN
                : parts.group(1) != null
                        ? (double) Long.parseLong(parts.group(1), 16)
                        : Double.parseDouble(parts.group(2));
        if (!Double.isFinite(number)) {
            throw new BadInputException("The Siemens protocol gives " + key + " as " + Notes.quoted(value)
                    + ", which is no number, so the file is damaged. Copy it from the scanner again.");
        }
        return number;
    }

    /** {@code key[0]}, {@code key[1]} and so on, up to the first that is left out. Lists often run on with stale values. */
    public List<Double> numbers(String key) {
        List<Double> numbers = new ArrayList<>();
        while (has(key + "[" + numbers.size() + "]")) {
            numbers.add(number(key + "[" + numbers.size() + "]"));
        }
        return numbers;
    }
}
