package org.relaxmap.service.storage;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Base64;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.input.BoundedInputStream;
import software.amazon.awssdk.core.sync.RequestBody;

/**
 * One part on its way to S3, which needs its length first and may need it twice. It waits in a temporary file, so that
 * many slow uploads cannot fill the heap; on POSIX that file has no name, so not even a crash leaves it behind.
 */
final class PartSpool implements Closeable {

    private final FileChannel file;
    private long size;
    private String md5 = "";

    PartSpool() throws IOException {
        file = FileChannel.open(Files.createTempFile("relaxmap-", ".part"), READ, WRITE, DELETE_ON_CLOSE);
    }

    /** Replaces what it holds with the next bytes of {@code content}, and says how many there were. */
    long fill(InputStream content, long limit, Tally tally) throws IOException {
        MessageDigest digest = DigestUtils.getMd5Digest();
        size = tally.copy(new DigestInputStream(content, digest), limit, file.position(0));
        md5 = Base64.getEncoder().encodeToString(digest.digest());
        return size;
    }

    /** For Content-MD5: the one checksum that every store takes, and a bucket with Object Lock demands one. */
    String md5() {
        return md5;
    }

    RequestBody body() {
        return RequestBody.fromContentProvider(this::reread, size, "application/octet-stream");
    }

    private InputStream reread() {
        try {
            return BoundedInputStream.builder()
                    .setInputStream(Channels.newInputStream(file.position(0)))
                    .setMaxCount(size)
                    // The file serves the next try, and the next part.
                    .setPropagateClose(false)
                    .get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
