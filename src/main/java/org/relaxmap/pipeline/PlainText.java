package org.relaxmap.pipeline;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/** Decodes text as editors save it. */
final class PlainText {
    /** What stands for bytes that are not valid in the encoding. */
    static final char UNDECODABLE = '\uFFFD';

    private PlainText() {}

    /** UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. The text is taken to start with ASCII. */
    static String decode(byte[] bytes) {
        return new String(bytes, charsetOf(bytes)).replaceFirst("^\uFEFF+", "").replaceFirst("\032\\s*$", "");
    }

    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        boolean little = bytes[0] == (byte) 0xFF || (bytes[0] != 0 && bytes[1] == 0);
        boolean big = bytes[0] == (byte) 0xFE || bytes[0] == 0;
        if (little) {
            return bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? UTF_32LE : UTF_16LE;
        }
        if (big) {
            return bytes[1] == 0 ? UTF_32BE : UTF_16BE;
        }
        return UTF_8;
    }
}
