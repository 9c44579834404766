package org.relaxmap.service.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.input.BoundedInputStream;

/** The size and checksum of the bytes that a write has seen. */
final class Tally {

    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private final byte[] buffer = new byte[128 << 10];
    private long size;

    /** Copies {@code content} up to its end or the limit, and says how many bytes that was. */
    long copy(InputStream content, long limit, WritableByteChannel out) throws IOException {
        long before = size;
        InputStream part = BoundedInputStream.builder()
                .setInputStream(content)
                .setMaxCount(limit)
                .get();
        for (int count; (count = part.readNBytes(buffer, 0, buffer.length)) > 0; size += count) {
            digest.update(buffer, 0, count);
            for (ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, count); bytes.hasRemaining(); ) {
                out.write(bytes);
            }
        }
        return size - before;
    }

    Storage.Written finish(String key) {
        return new Storage.Written(key, size, HexFormat.of().formatHex(digest.digest()));
    }
}
