package org.relaxmap.service.storage;

import java.util.regex.Pattern;

/** Holds keys to names that mean the same in a folder and in a bucket, and that cannot leave either. */
final class Keys {

    private static final Pattern SEGMENT = Pattern.compile("[A-Za-z0-9_+-][A-Za-z0-9._+-]{0,199}");

    private Keys() {}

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
