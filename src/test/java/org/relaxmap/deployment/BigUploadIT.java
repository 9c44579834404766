package org.relaxmap.deployment;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.service.Api;
import org.relaxmap.service.OpenRequest;
import org.relaxmap.service.storage.S3Server;
import org.relaxmap.service.uploads.Tus;
import tools.jackson.databind.JsonNode;

/** Files far larger than the API's heap become jobs, byte for byte, by both routes. */
class BigUploadIT {
    private static final List<String> SMALL_HEAP = List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError");

    @TempDir
    Path folder;

    @Test
    void threeGigabytesReachAFolder() throws IOException {
        try (Site site = new Site(folder)) {
            sendBothWays(site, 3L << 30);
        }
    }

    @Test
    void twiceTheHeapReachesS3() throws IOException {
        try (S3Server s3 = S3Server.minio(folder);
                Site site = new Site(folder)) {
            sendBothWays(site.with(s3.environment()), 512L << 20);
        }
    }

    private void sendBothWays(Site site, long size) throws IOException {
        Node api = site.start("api", SMALL_HEAP);
        Api client = Site.newClient(api);
        byte[] scan = Scans.smallest(folder);

        byte[] head = "--cut\r\nContent-Disposition: form-data; name=\"kspace\"; filename=\"big.h5\"\r\n\r\n"
                .getBytes(US_ASCII);
        byte[] tail = "\r\n--cut--\r\n".getBytes(US_ASCII);
        String sha256;
        try (var request = new OpenRequest(
                client,
                "POST",
                "/api/v1/jobs",
                head.length + size + tail.length,
                "Content-Type",
                "multipart/form-data; boundary=cut")) {
            sha256 = sendPadded(request.send(head), scan, size);
            assertThat(request.send(tail).status()).isEqualTo(202);
        }
        assertHoldsThenErase(client, size, sha256);

        Tus tus = new Tus(client);
        String upload = tus.create(size);
        try (OpenRequest request = tus.beginPatch(upload, 0, size)) {
            sendPadded(request, scan, size);
            assertThat(request.status()).isEqualTo(204);
        }
        assertThat(tus.offset(upload)).isEqualTo(size);
        // Not through Api, whose patience is too short for a copy of this size on a busy disk.
        byte[] json = ("{\"kspace\": [\"" + Tus.id(upload) + "\"]}").getBytes(US_ASCII);
        try (var request =
                new OpenRequest(client, "POST", "/api/v1/jobs", json.length, "Content-Type", "application/json")) {
            assertThat(request.send(json).status()).isEqualTo(202);
        }
        assertHoldsThenErase(client, size, sha256);
        System.out.printf("%d MiB, twice: the API peaked at %d MiB resident%n", size >> 20, api.peakResidentMiB());
    }

    /** HDF5 ignores what follows its data. Each block of that is numbered, so that none can go astray unseen. */
    private static String sendPadded(OpenRequest request, byte[] scan, long size) throws IOException {
        MessageDigest digest = DigestUtils.getSha256Digest();
        digest.update(scan);
        request.send(scan);
        byte[] block = new byte[1 << 20];
        for (long sent = scan.length; sent < size; sent += block.length) {
            int count = (int) Math.min(block.length, size - sent);
            ByteBuffer.wrap(block).putLong(sent);
            digest.update(block, 0, count);
            request.send(block, 0, count);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static void assertHoldsThenErase(Api client, long size, String sha256) {
        JsonNode job = client.get("/api/v1/jobs").json().at("/items/0");
        assertThat(job.at("/inputs/0/size").asLong()).isEqualTo(size);
        assertThat(job.at("/inputs/0/sha256").asString()).isEqualTo(sha256);
        client.delete("/api/v1/jobs/" + job.get("id").asString()).expect(204);
    }
}
