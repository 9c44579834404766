package org.relaxmap.service.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.relaxmap.service.web.ApiException;

/** The Upload-Metadata header: pairs of a key and a Base64 value, which may be left out. */
final class Metadata {
    private static final int MAX_LENGTH = 4096;

    private Metadata() {}

    static String checked(String header) {
        if (header.length() > MAX_LENGTH) {
            throw ApiException.badRequest("Upload-Metadata may have at most " + MAX_LENGTH + " characters.");
        }
        parse(header);
        return header;
    }

    /** Most clients say "filename"; Uppy says "name". */
    static Optional<String> filename(String header) {
        Map<String, String> values = parse(header);
        return Optional.ofNullable(values.getOrDefault("filename", values.get("name")))
                .filter(name -> !name.isBlank());
    }

    private static Map<String, String> parse(String header) {
        Map<String, String> values = new HashMap<>();
        for (String pair : header.isBlank() ? new String[0] : header.split(",", -1)) {
            String[] words = pair.strip().split(" +", 2);
            if (!words[0].matches("[!-~]+") || values.put(words[0], words.length > 1 ? decode(words[1]) : "") != null) {
                throw malformed();
            }
        }
        return values;
    }

    private static String decode(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64), UTF_8);
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private static ApiException malformed() {
        return ApiException.badRequest("Upload-Metadata must list different keys, each followed by a space and its"
                + " value in Base64, as in 'filename c2Nhbi5oNQ==,site Mg=='.");
    }
}
