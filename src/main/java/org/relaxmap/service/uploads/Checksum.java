package org.relaxmap.service.uploads;

import java.io.InputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.relaxmap.service.web.ApiException;

/** The Upload-Checksum of one request, and the check of its body against it. */
final class Checksum {
    static final List<String> ALGORITHMS = List.of("sha1", "sha256", "sha512", "md5");

    private static final int MISMATCH = 460;

    private final MessageDigest digest;
    private final byte[] expected;

    private Checksum(MessageDigest digest, byte[] expected) {
        this.digest = digest;
        this.expected = expected;
    }

    static Checksum parse(String header) {
        String[] words = header.strip().split(" +", 2);
        String algorithm = words[0].toLowerCase(Locale.ROOT);
        if (words.length < 2 || !ALGORITHMS.contains(algorithm)) {
            throw malformed();
        }
        try {
            return new Checksum(
                    MessageDigest.getInstance(algorithm.replace("sha", "sha-")),
                    Base64.getDecoder().decode(words[1]));
        } catch (IllegalArgumentException | NoSuchAlgorithmException e) {
            throw malformed();
        }
    }

    private static ApiException malformed() {
        return ApiException.badRequest("Upload-Checksum must be one of " + String.join(", ", ALGORITHMS)
                + ", a space, and the digest of this request's body in Base64.");
    }

    InputStream watch(InputStream body) {
        return new DigestInputStream(body, digest);
    }

    void verify() {
        if (!MessageDigest.isEqual(digest.digest(), expected)) {
            throw new ApiException(
                    MISMATCH,
                    "checksum-mismatch",
                    "The body does not match Upload-Checksum, so none of it was kept. Send it again. The digest is"
                            + " of this request's bytes alone, in Base64, not hexadecimal.");
        }
    }
}
