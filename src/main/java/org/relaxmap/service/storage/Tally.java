package org.relaxmap.service.storage;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The size and checksum of the bytes that a write has seen. */
final class Tally {

    private final MessageDigest digest;
    private long size;

    Tally() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    void add(byte[] bytes, int count) {
        digest.update(bytes, 0, count);
        size += count;
    }

    Storage.Written finish(String key) {
        return new Storage.Written(key, size, HexFormat.of().formatHex(digest.digest()));
    }
}
