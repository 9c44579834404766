package org.relaxmap.service.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.service.platform.StorageFullException;
import org.relaxmap.service.platform.StorageRefusedException;
import software.amazon.awssdk.services.s3.S3Client;

/** A real MinIO, with a prefix in a versioned bucket for each test. */
class MinioStorageIT extends StorageContract {
    private static S3Server server;
    private static S3Client s3;

    private final String bucket = "scans-" + UUID.randomUUID();

    @BeforeAll
    static void startServer(@TempDir Path home) throws IOException {
        server = S3Server.minio(home);
        s3 = server.settings("").client();
    }

    @AfterAll
    static void stopServer() {
        s3.close();
        server.close();
    }

    @Override
    Storage emptyStorage() throws IOException {
        s3.createBucket(r -> r.bucket(bucket));
        versioning("Enabled");
        S3Storage versioned = connect(S3Server.ACCESS_KEY);
        assertThat(versioned.checkErasure()).isEmpty();
        return versioned;
    }

    private S3Storage connect(String user) {
        return new S3Storage(
                new S3Settings(bucket, server.endpoint(), "us-east-1", "site", user, S3Server.SECRET_KEY, false));
    }

    private void versioning(String status) {
        s3.putBucketVersioning(r -> r.bucket(bucket).versioningConfiguration(v -> v.status(status)));
    }

    private List<String> versionsAndMarkers() {
        var all = s3.listObjectVersions(r -> r.bucket(bucket));
        return Stream.concat(
                        all.versions().stream().map(version -> version.key()),
                        all.deleteMarkers().stream().map(marker -> marker.key()))
                .toList();
    }

    @Override
    long unfinishedWrites() {
        return s3.listMultipartUploads(r -> r.bucket(bucket)).uploads().size();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Enabled", "Suspended"})
    void anErasedFileLeavesNoVersionAndItsNeighboursKeepTheirs(String status) throws IOException {
        for (String key : List.of("jobs/1/a", "jobs/1/a", "jobs/2/a", "jobs/2/ab")) {
            write(key, "x");
        }
        versioning(status);
        write("jobs/1/a", "newer");

        storage.deletePrefix("jobs/1/");
        storage.delete("jobs/2/a");

        assertThat(versionsAndMarkers()).containsExactly("site/jobs/2/ab");
    }

    @Test
    void aFileThatWasOnlyHiddenIsErasedToo() throws IOException {
        write("jobs/1/a", "x");
        s3.deleteObject(r -> r.bucket(bucket).key("site/jobs/1/a"));

        storage.deletePrefix("jobs/1/");
        assertThat(versionsAndMarkers()).isEmpty();
    }

    @Test
    void keysThatCannotEraseVersionsAreWarnedOfAndNeverSayThatTheyHave() throws IOException {
        try (S3Storage narrow = connect(server.userWithout("s3:DeleteObjectVersion"))) {
            assertThat(narrow.checkErasure().orElseThrow()).contains("would stay", "s3:DeleteObjectVersion");
            write("jobs/1/a", "x");
            for (int repeat = 0; repeat < 2; repeat++) {
                assertThatThrownBy(() -> narrow.deletePrefix("jobs/1/")).isInstanceOf(StorageRefusedException.class);
            }
            assertThat(narrow.list("jobs/")).isEmpty();
        }
    }

    @Test
    void keysThatCannotWriteAreFoundOutAtTheStart() throws IOException {
        try (S3Storage narrow = connect(server.userWithout("s3:PutObject"))) {
            assertThatThrownBy(narrow::checkErasure).isInstanceOf(StorageRefusedException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, S3Storage.PART_BYTES + 1})
    void aBucketWithObjectLockTakesFilesAndSaysThatItKeepsThem(int size) throws IOException {
        String locked = "locked-" + size;
        server.administer("mb", "--with-lock", "minio/" + locked);
        server.administer("retention", "set", "--default", "compliance", "1d", "minio/" + locked);
        try (var vault = new S3Storage(new S3Settings(
                locked, server.endpoint(), "us-east-1", "", S3Server.ACCESS_KEY, S3Server.SECRET_KEY, false))) {
            assertThat(vault.checkErasure().orElseThrow()).contains("object lock");

            vault.write("jobs/1/a", new ByteArrayInputStream(new byte[size]));
            assertThat(vault.list("jobs/")).containsExactly(new Storage.Entry("jobs/1/a", size));
            assertThatThrownBy(() -> vault.deletePrefix("jobs/1/")).isInstanceOf(StorageRefusedException.class);
        }
    }

    /** MinIO refuses before it reads, which for a large body is before the client sends. */
    @ParameterizedTest
    @ValueSource(ints = {200_000, 3 << 20, S3Storage.PART_BYTES + 1})
    void aQuotaIsKnownForWhatItIs(int size) {
        server.administer("quota", "set", "minio/" + bucket, "--size", "100KB");

        assertThatThrownBy(() -> storage.write("a/scan", new ByteArrayInputStream(new byte[size])))
                .isInstanceOf(StorageFullException.class);
        assertThat(versionsAndMarkers()).isEmpty();
    }
}
