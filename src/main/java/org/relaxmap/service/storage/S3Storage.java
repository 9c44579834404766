package org.relaxmap.service.storage;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BoundedInputStream;
import org.relaxmap.service.platform.StorageFullException;
import org.relaxmap.service.platform.StorageOutageException;
import org.relaxmap.service.platform.StorageRefusedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Storage in an S3 bucket. A file of more than one part becomes visible only when its multipart upload completes. */
final class S3Storage implements Storage {

    /** S3 takes 10,000 parts, so a file may have 160 GiB. */
    static final int PART_BYTES = 16 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(S3Storage.class);
    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final int INSUFFICIENT_STORAGE = 507;
    private static final Set<String> QUOTA_CODES = Set.of("QuotaExceeded", "XMinioAdminBucketQuotaExceeded");

    /** Codes that blame the caller by their status, yet pass by themselves. */
    private static final Set<String> PASSING_CODES = Set.of(
            "RequestTimeout",
            "RequestTimeTooSkewed",
            "ExpiredToken",
            "TokenRefreshRequired",
            "BadDigest",
            "IncompleteBody",
            "OperationAborted",
            "ConditionalRequestConflict",
            "NoSuchUpload");

    private final S3Client s3;
    private final String bucket;
    private final String root;
    private final S3Eraser eraser;

    S3Storage(S3Settings settings) {
        this.s3 = settings.client();
        this.bucket = settings.bucket();
        this.root = settings.root();
        this.eraser = new S3Eraser(s3, bucket);
    }

    /** Fails unless the bucket exists and the keys open it. */
    void checkAccess() throws IOException {
        call(() -> s3.listObjectsV2(r -> r.bucket(bucket).prefix(root).maxKeys(1)));
    }

    /** Writes and erases an empty object. Fails if writing is refused, and returns a warning if erasing is. */
    Optional<String> checkErasure() throws IOException {
        String object = root + ".erasure-check/" + UUID.randomUUID();
        try (PartSpool nothing = new PartSpool()) {
            nothing.fill(InputStream.nullInputStream(), 0, new Tally());
            put(object, nothing);
        } catch (StorageFullException e) {
            // A full bucket must start, so that its clients can delete. Hiding nothing shows whether it keeps versions.
        }
        try {
            eraser.hide(object);
            eraser.erase(object);
            return Optional.empty();
        } catch (SdkException e) {
            return Optional.of(
                    "Deleted scans would stay in the bucket " + bucket + ", with their erasure pending, until it"
                            + " lets them go. Allow s3:DeleteObject, s3:ListBucketVersions and s3:DeleteObjectVersion, and use no"
                            + " object lock. " + e.getMessage());
        }
    }

    @Override
    public long scratchBytes(long storedBytes) {
        return storedBytes;
    }

    @Override
    public Written write(String key, InputStream content) throws IOException {
        String object = root + Keys.checked(key);
        Tally tally = new Tally();
        try (PartSpool part = new PartSpool()) {
            if (part.fill(content, PART_BYTES, tally) < PART_BYTES) {
                put(object, part);
            } else {
                writeInParts(object, part, content, tally);
            }
        } catch (IOException e) {
            throw StorageFullException.recognise(e);
        }
        return tally.finish(key);
    }

    private void put(String object, PartSpool whole) throws IOException {
        call(() -> s3.putObject(r -> r.bucket(bucket).key(object).contentMD5(whole.md5()), whole.body()));
    }

    private void writeInParts(String object, PartSpool part, InputStream rest, Tally tally) throws IOException {
        String upload = call(() ->
                        s3.createMultipartUpload(r -> r.bucket(bucket).key(object)))
                .uploadId();
        try {
            List<CompletedPart> parts = new ArrayList<>();
            do {
                int number = parts.size() + 1;
                String tag = call(() -> s3.uploadPart(
                                r -> r.bucket(bucket)
                                        .key(object)
                                        .uploadId(upload)
                                        .partNumber(number)
                                        .contentMD5(part.md5()),
                                part.body()))
                        .eTag();
                parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
            } while (part.fill(rest, PART_BYTES, tally) > 0);
            call(() -> s3.completeMultipartUpload(
                    r -> r.bucket(bucket).key(object).uploadId(upload).multipartUpload(m -> m.parts(parts))));
        } catch (IOException | RuntimeException e) {
            try {
                s3.abortMultipartUpload(r -> r.bucket(bucket).key(object).uploadId(upload));
            } catch (SdkException leftForTheSweep) {
                e.addSuppressed(leftForTheSweep);
            }
            throw e;
        }
    }

    @Override
    public InputStream read(String key, long offset, long length) throws IOException {
        Keys.checkRange(offset, length);
        String object = root + Keys.checked(key);
        // HTTP has no empty range, so at least one byte is asked for.
        String last = length >= Long.MAX_VALUE - offset ? "" : Long.toString(offset + Math.max(length, 1) - 1);
        try {
            return BoundedInputStream.builder()
                    .setInputStream(new Download(
                            s3.getObject(r -> r.bucket(bucket).key(object).range("bytes=" + offset + "-" + last))))
                    .setMaxCount(length)
                    .get();
        } catch (NoSuchKeyException e) {
            throw new NoSuchFileException(key);
        } catch (SdkException e) {
            if (e instanceof S3Exception refusal && refusal.statusCode() == RANGE_NOT_SATISFIABLE) {
                return InputStream.nullInputStream();
            }
            throw translate(e);
        }
    }

    /** A body that fails as an outage when the connection ends early, and that can be left unread. */
    private static final class Download extends FilterInputStream {
        private final ResponseInputStream<GetObjectResponse> body;
        private long missing;

        Download(ResponseInputStream<GetObjectResponse> body) {
            super(body);
            this.body = body;
            missing = body.response().contentLength();
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            try {
                int count = in.read(buffer, offset, length);
                if (count < 0 && missing > 0) {
                    throw new EOFException();
                }
                missing -= Math.max(count, 0);
                return count;
            } catch (IOException e) {
                throw new StorageOutageException(
                        "The object store stopped sending " + missing + " bytes before the end.", e);
            }
        }

        @Override
        public void close() throws IOException {
            if (missing > 0) {
                // Closing would first read the rest, to keep the connection.
                body.abort();
            } else {
                body.close();
            }
        }
    }

    @Override
    public Optional<Path> localPath(String key) {
        return Optional.empty();
    }

    @Override
    public Stream<Entry> list(String prefix) throws IOException {
        String start = root + Keys.checkedPrefix(prefix);
        Iterator<S3Object> objects =
                call(() -> s3.listObjectsV2Paginator(r -> r.bucket(bucket).prefix(start))
                        .contents()
                        .iterator());
        // Later pages are fetched as they are needed, and their failures too must be ours, not the SDK's.
        return Stream.generate(() -> objects)
                .takeWhile(rest -> Uncheck.get(() -> call(rest::hasNext)))
                .map(Iterator::next)
                .filter(object -> !object.key().endsWith("/"))
                .map(object -> new Entry(object.key().substring(root.length()), object.size()));
    }

    @Override
    public void delete(String key) throws IOException {
        String object = root + Keys.checked(key);
        run(() -> {
            eraser.abortUploadsOf(object);
            eraser.erase(object);
        });
    }

    @Override
    public void deletePrefix(String prefix) throws IOException {
        String start = root + Keys.checkedPrefix(prefix);
        run(() -> eraser.eraseUnder(start));
    }

    private void run(Runnable requests) throws IOException {
        try {
            requests.run();
        } catch (SdkException e) {
            throw translate(e);
        }
    }

    private <T> T call(Supplier<T> request) throws IOException {
        try {
            return request.get();
        } catch (UncheckedIOException e) {
            throw new IOException(e);
        } catch (SdkException e) {
            throw translate(e);
        }
    }

    private IOException translate(SdkException failure) {
        if (failure instanceof S3Exception refusal
                && (refusal.statusCode() == INSUFFICIENT_STORAGE
                        || QUOTA_CODES.contains(
                                String.valueOf(refusal.awsErrorDetails().errorCode())))) {
            return new StorageFullException(failure);
        }
        String cause = String.valueOf(failure.getMessage());
        if (failure instanceof S3Exception refusal && isPermanent(refusal)) {
            return new StorageRefusedException("The bucket " + bucket + " cannot be used: " + cause, failure);
        }
        if (cause.startsWith("Unable to load credentials")) {
            LOG.warn("{}", cause);
            cause = "no keys were found. Set RELAXMAP_STORAGE_S3_ACCESS_KEY and _SECRET_KEY, give the process a web"
                    + " identity or a container's credentials, or set RELAXMAP_STORAGE_S3_INSTANCE_METADATA=true.";
        }
        return new StorageOutageException("The bucket " + bucket + " cannot be used: " + cause, failure);
    }

    /** An answer without one of S3's codes is from a proxy on the way, which may only be missing its server. */
    private static boolean isPermanent(S3Exception refusal) {
        String code = refusal.awsErrorDetails().errorCode();
        return refusal.statusCode() < 500
                && !refusal.isThrottlingException()
                && code != null
                && !PASSING_CODES.contains(code);
    }

    @Override
    public String toString() {
        return "s3://" + bucket + "/" + root;
    }

    @Override
    public void close() {
        s3.close();
    }
}
