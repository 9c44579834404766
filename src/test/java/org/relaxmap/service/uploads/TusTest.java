package org.relaxmap.service.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.OpenRequest;
import org.relaxmap.service.Reply;
import org.relaxmap.service.TestService;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.StorageQuota;
import org.relaxmap.service.storage.Storage;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class TusTest {
    private static final byte[] HELLO = "hello world".getBytes(UTF_8);
    private static final String HELLO_SHA1 = "sha1 Kq5sNclPz7QV2+lfQIuc6R7oRu0=";

    private final TestService service = TestService.shared();
    private final Api api = service.newClient();
    private final Client client = new Client(api.name());
    private final Tus tus = new Tus(api);
    private final Storage storage = service.bean(Storage.class);

    private FinishedUpload finished(String upload) {
        return service.bean(Uploads.class).finished(client, Tus.id(upload));
    }

    private byte[] content(String upload) throws IOException {
        try (InputStream content = finished(upload).open()) {
            return content.readAllBytes();
        }
    }

    private List<String> files(String upload) throws IOException {
        return storage.list(Upload.prefix(Tus.id(upload)))
                .map(Storage.Entry::key)
                .toList();
    }

    private void expireIn(String upload, String interval) {
        service.bean(JdbcClient.class)
                .sql("update upload set expires_at = now() + ?::interval where id = ?")
                .params(interval, Tus.id(upload))
                .update();
    }

    private void awaitWriter(String upload) {
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        service.bean(Uploads.class).find(client, Tus.id(upload)).writer() != null);
    }

    private static Duration timeLeft(Reply reply) {
        return Duration.between(
                Instant.now(),
                DateTimeFormatter.RFC_1123_DATE_TIME.parse(reply.header("Upload-Expires"), Instant::from));
    }

    @Test
    void aClientListsItsUploadsAndDeletesOneThatItHadLost() {
        Api owner = TestService.shared().newClient();
        var own = new Tus(owner);
        String name = "<b>'; drop table upload; --.h5";
        String whole = owner.upload(name, new byte[3]);
        own.patch(own.create(10), 0, new byte[4]).expect(204);

        JsonNode page = owner.get("/api/v1/uploads?limit=1").expect(200).json();

        assertThat(page.at("/items/0").toString()).contains("\"length\":10,\"offset\":4,\"finished\":false");
        JsonNode rest = owner.get(
                        "/api/v1/uploads?cursor=" + page.get("nextCursor").asString())
                .json();
        assertThat(rest.findValuesAsString("filename")).containsExactly(name);
        own.send("DELETE", page.at("/items/0/href").asString()).expect(204);
        assertThat(owner.get("/api/v1/uploads").json().findValuesAsString("id")).containsExactly(whole);
    }

    @Test
    void theServerDescribesItselfToAnyone() {
        Reply reply = api.withKey(null)
                .send("OPTIONS", "/api/v1/uploads", new byte[0])
                .expect(204);
        assertThat(reply.header("Tus-Version")).isEqualTo("1.0.0");
        assertThat(reply.header("Tus-Extension")).isEqualTo("creation,checksum,expiration,termination");
        assertThat(reply.header("Tus-Checksum-Algorithm")).contains("sha1");
        tus.tryCreate(Long.parseLong(reply.header("Tus-Max-Size")) + 1).expectProblem(413, "too-large");
    }

    @Test
    void aFileArrivesInSeveralRequests() throws IOException {
        String metadata = "filename TcO8bGxlci5oNQ==,confidential";
        String upload = tus.create(11, "Upload-Metadata", metadata);
        assertThat(tus.patch(upload, 0, Arrays.copyOf(HELLO, 4)).expect(204).header("Upload-Offset"))
                .isEqualTo("4");

        Reply head = tus.send("HEAD", upload).expect(200);
        assertThat(Stream.of("Upload-Offset", "Upload-Length", "Upload-Metadata", "Cache-Control", "Tus-Resumable")
                        .map(head::header))
                .containsExactly("4", "11", metadata, "no-store", "1.0.0");
        assertThatThrownBy(() -> finished(upload)).hasMessageContaining("4 of its 11 bytes");

        assertThat(content(tus.resume(upload, HELLO))).isEqualTo(HELLO);
        assertThat(finished(upload).filename()).hasValue("Müller.h5");
        assertThat(content(tus.create(0))).isEmpty();
    }

    @Test
    void aWrongRequestChangesNothing() throws IOException {
        String upload = tus.create(10);
        assertThat(tus.patch(upload, 3, new byte[1]).expectProblem(409, "offset-mismatch"))
                .contains("has 0 bytes");
        tus.patch(upload, -1, new byte[1]).expectProblem(400, "bad-request");
        tus.patch(upload, 0, HELLO).expectProblem(413, "too-large");
        tus.send("PATCH", upload, "Upload-Offset", "0", "Content-Type", "text/plain")
                .expectProblem(415, "unsupported-media-type");
        var ofUnstatedLength = api.request(upload, Tus.patchHeaders(0))
                .method("PATCH", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(HELLO)));
        assertThat(Api.exchange(ofUnstatedLength, BodyHandlers.discarding()).statusCode())
                .isEqualTo(413);
        for (String method : List.of("HEAD", "PATCH", "DELETE")) {
            assertThat(api.send(method, upload, new byte[0], "Tus-Resumable", "0.2.2")
                            .expect(412)
                            .header("Tus-Version"))
                    .isEqualTo("1.0.0");
        }
        assertThat(tus.offset(upload)).isZero();
        assertThat(files(upload)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "-1,'',400",
        "1e3,'',400",
        "99999999999999999999,'',413",
        "1,name scan.h5,400",
        "1,'a,a',400",
        "1,'a,',400"
    })
    void aWrongCreationIsRefused(String length, String metadata, int status) {
        tus.tryCreate(length, "Upload-Metadata", metadata).expect(status);
        assertThat(service.bean(StorageQuota.class).used(client)).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        HELLO_SHA1 + ",204,11",
        "sha256 uU0nuZNNPgilLlLX2n2r+sSE7+N6U4DukIj3rOLvzek=,204,11",
        "md5 XrY7u+Ae7tCTyyK7j1rNww==,204,11",
        "sha1 AAAAAAAAAAAAAAAAAAAAAAAAAAA=,460,0",
        "crc32 DUoRhQ==,400,0",
        "sha1 not-base64,400,0",
        "sha1,400,0"
    })
    void aChecksumDecidesWhetherTheBodyIsKept(String checksum, int status, int kept) throws IOException {
        String upload = tus.create(20);
        tus.patch(upload, 0, HELLO, "Upload-Checksum", checksum).expect(status);
        assertThat(tus.offset(upload)).isEqualTo(kept);
        assertThat(files(upload)).hasSize(Integer.signum(kept));
    }

    @Test
    void everyByteOfABrokenRequestIsKeptUnlessItHadAChecksum() throws IOException {
        byte[] file = new byte[Tus.PIECE_BYTES + 100_000];
        new Random(1).nextBytes(file);
        String upload = tus.create(file.length);
        try (OpenRequest request = tus.beginPatch(upload, 0, 11, "Upload-Checksum", HELLO_SHA1)) {
            assertThat(request.send(HELLO, 0, 5).breakOff().status()).isEqualTo(400);
        }
        assertThat(tus.offset(upload)).isZero();

        try (OpenRequest request = tus.beginPatch(upload, 0, file.length)) {
            assertThat(request.send(file, 0, file.length - 12_345).breakOff().status())
                    .isEqualTo(400);
        }
        assertThat(tus.offset(upload)).isEqualTo(file.length - 12_345);
        assertThat(content(tus.resume(upload, file))).isEqualTo(file);
    }

    @Test
    void aStalledRequestNeitherBlocksNorSpoilsItsSuccessor() throws IOException {
        String upload = tus.create(11);
        try (OpenRequest stalled = tus.beginPatch(upload, 0, 11)) {
            stalled.send(new byte[5]);
            awaitWriter(upload);
            tus.patch(upload, 0, HELLO).expect(204);
            assertThat(stalled.send(new byte[6]).status()).isEqualTo(409);
        }
        assertThat(content(upload)).isEqualTo(HELLO);
        assertThat(files(upload)).hasSize(1);
    }

    @Test
    void deletingFreesItsFilesAndItsRoomEvenDuringARequest() throws IOException {
        String upload = tus.create(20);
        tus.patch(upload, 0, HELLO).expect(204);
        assertThat(service.bean(StorageQuota.class).used(client)).isEqualTo(20);
        try (OpenRequest late = tus.beginPatch(upload, 11, 2)) {
            awaitWriter(upload);
            tus.send("DELETE", upload).expect(204);
            assertThat(late.send(new byte[2]).status()).isEqualTo(409);
        }
        tus.send("HEAD", upload).expect(404);
        assertThat(files(upload)).isEmpty();
        assertThat(service.bean(StorageQuota.class).used(client)).isZero();
        assertThat(api.get("/api/v1/audit").json().findValuesAsString("action"))
                .containsExactly("upload.delete", "upload.create");
    }

    @Test
    void promisedBytesCountTowardsTheLimit() {
        // Written directly, since the service would refuse to promise more than this machine's disk has free.
        service.bean(JdbcClient.class)
                .sql("insert into upload values (gen_random_uuid(), ?, ?, 0, '', null, now() + interval '1 day')")
                .params(client.name(), (1L << 40) - 1000)
                .update();
        tus.create(1000);
        tus.tryCreate(1).expectProblem(413, "storage-quota-exceeded");
    }

    @Test
    void aClientMayKeepOnlySoManyUploads() {
        service.bean(JdbcClient.class)
                .sql("insert into upload select gen_random_uuid(), ?, 0, 0, '', null, now() + interval '1 day'"
                        + " from generate_series(1, 9999)")
                .param(client.name())
                .update();
        String last = tus.create(0);
        tus.tryCreate(0).expectProblem(429, "too-many-uploads");
        tus.send("DELETE", last).expect(204);
        tus.create(0);
    }

    @Test
    void anotherClientFindsNothing() {
        String upload = tus.resume(tus.create(11), HELLO);
        Tus other = new Tus(service.newClient());
        other.send("HEAD", upload).expect(404);
        other.patch(upload, 11, new byte[0]).expect(404);
        other.send("DELETE", upload).expect(404);
        assertThatThrownBy(() -> service.bean(Uploads.class).finished(Client.ADMIN, Tus.id(upload)))
                .hasMessageContaining("no such upload");
        assertThat(new Tus(api.withKey(null)).send("HEAD", upload).expect(401).header("Tus-Resumable"))
                .isEqualTo("1.0.0");
        assertThat(tus.offset(upload)).isEqualTo(11);
    }

    @Test
    void aPostCanStandInForAnotherMethod() throws IOException {
        String upload = tus.create(11);
        api.sendUnchecked("POST", upload, HELLO, Tus.patchHeaders(0, "X-HTTP-Method-Override", "PATCH"))
                .expect(204);
        assertThat(content(upload)).isEqualTo(HELLO);
    }

    @Test
    void usePutsOffExpiryAndTheSweepTakesOnlyWhatIsExpired() throws IOException {
        String kept = tus.create(11);
        expireIn(kept, "10 minutes");
        assertThat(timeLeft(tus.patch(kept, 0, HELLO))).isBetween(Duration.ofHours(23), Duration.ofHours(24));
        expireIn(kept, "10 minutes");
        assertThat(timeLeft(tus.send("HEAD", kept))).isLessThan(Duration.ofHours(1));
        finished(kept);
        assertThat(timeLeft(tus.send("HEAD", kept))).isGreaterThan(Duration.ofHours(23));

        String expired = tus.resume(tus.create(11), HELLO);
        expireIn(expired, "0");
        tus.send("HEAD", expired).expect(404);
        String piece = files(kept).getFirst();

        service.bean(Uploads.class).sweep();
        assertThat(files(expired)).isEmpty();
        assertThat(files(kept)).containsExactly(piece);
    }

    @Test
    void damageInStorageIsNeverPassedOnAsTheFile() throws IOException {
        String upload = tus.resume(tus.create(11), HELLO);
        Path piece = storage.localPath(files(upload).getFirst()).orElseThrow();
        Files.writeString(piece, "hello w0rld");
        assertThatThrownBy(() -> content(upload)).hasMessageContaining("Upload the file again");
        Files.delete(piece);
        assertThatThrownBy(() -> content(upload)).hasMessageContaining("Upload the file again");
    }
}
