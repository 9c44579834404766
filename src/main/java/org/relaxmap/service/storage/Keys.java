package org.relaxmap.service.storage;

import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds keys to names that mean the same in a folder and in a bucket, and that cannot leave either. */
public final class Keys {

    private static final Pattern SEGMENT = Pattern.compile("[A-Za-z0-9_+-][A-Za-z0-9._+-]{0,199}");

    private static final Pattern UNDER_ID =
            Pattern.compile("(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})/.+");

    private Keys() {}

    /** The job or upload in whose folder under {@code root} a listed file lies. Someone else's file has none. */
    public static Optional<UUID> idIn(String root, String key) {
        Matcher parts = UNDER_ID.matcher(key).region(root.length(), key.length());
        return parts.matches() ? Optional.of(UUID.fromString(parts.group(1))) : Optional.empty();
    }

    static String checked(String key) {
        for (String segment : key.split("/", -1)) {
            if (!SEGMENT.matcher(segment).matches()) {
                throw new IllegalArgumentException("Not a storage key: " + key);
            }
        }
        return key;
    }

    static String checkedPrefix(String prefix) {
        if (!prefix.endsWith("/")) {
            throw new IllegalArgumentException("A storage prefix ends in a slash: " + prefix);
        }
        checked(prefix.substring(0, prefix.length() - 1));
        return prefix;
    }

    static void checkRange(long offset, long length) {
        if (offset < 0 || length < 0) {
            throw new IllegalArgumentException("Not a range: " + length + " bytes from " + offset);
        }
    }
}
