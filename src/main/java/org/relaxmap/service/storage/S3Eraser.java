package org.relaxmap.service.storage;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.MultipartUpload;
import software.amazon.awssdk.services.s3.model.NoSuchUploadException;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Erases objects for good, or throws. In a bucket that keeps versions, a plain delete only hides an object behind a
 * marker, which is how such a bucket is told.
 */
final class S3Eraser {
    private final S3Client s3;
    private final String bucket;
    private volatile boolean keepsVersions;

    S3Eraser(S3Client s3, String bucket) {
        this.s3 = s3;
        this.bucket = bucket;
    }

    void erase(String object) {
        erase(object, object::equals);
    }

    void eraseUnder(String prefix) {
        erase(prefix, _ -> true);
    }

    private void erase(String prefix, Predicate<String> wanted) {
        List<String> visible = s3.listObjectsV2Paginator(r -> r.bucket(bucket).prefix(prefix)).contents().stream()
                .map(S3Object::key)
                .filter(wanted)
                .toList();
        visible.forEach(this::hide);
        if (keepsVersions) {
            var pages = s3.listObjectVersionsPaginator(r -> r.bucket(bucket).prefix(prefix)).stream()
                    .toList();
            // Markers go last, so that a failure never brings an object back.
            Stream.concat(
                            pages.stream()
                                    .flatMap(page -> page.versions().stream())
                                    .map(version -> identify(version.key(), version.versionId())),
                            pages.stream()
                                    .flatMap(page -> page.deleteMarkers().stream())
                                    .map(marker -> identify(marker.key(), marker.versionId())))
                    .filter(each -> wanted.test(each.key()))
                    .forEach(each -> s3.deleteObject(
                            r -> r.bucket(bucket).key(each.key()).versionId(each.versionId())));
        }
    }

    void hide(String object) {
        if (Boolean.TRUE.equals(
                s3.deleteObject(r -> r.bucket(bucket).key(object)).deleteMarker())) {
            keepsVersions = true;
        }
    }

    private static ObjectIdentifier identify(String object, String version) {
        return ObjectIdentifier.builder().key(object).versionId(version).build();
    }

    /** Asks by the object's whole name, since MinIO lists unfinished uploads by no shorter prefix. */
    void abortUploadsOf(String object) {
        for (MultipartUpload upload : s3.listMultipartUploadsPaginator(
                        r -> r.bucket(bucket).prefix(object))
                .uploads()) {
            try {
                if (upload.key().equals(object)) {
                    s3.abortMultipartUpload(r -> r.bucket(bucket).key(object).uploadId(upload.uploadId()));
                }
            } catch (NoSuchUploadException endedMeanwhile) {
                // Nothing is left to free.
            }
        }
    }
}
