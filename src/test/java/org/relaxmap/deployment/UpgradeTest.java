package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Server;
import org.relaxmap.service.TestDatabase;
import org.relaxmap.service.uploads.Tus;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Restores the backup of each released format, made by src/test/upgrade/make, and carries on with its work. When this
 * fails, add a migration: a fixture stands for real installations, and is never made again.
 */
class UpgradeTest {
    @TempDir
    Path data;

    private JsonNode expected;

    static List<Path> fixtures() throws IOException {
        try (Stream<Path> all = Files.list(Path.of("src/test/upgrade"))) {
            return all.filter(Files::isDirectory).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("fixtures")
    void opensWholeAndCarriesOn(Path fixture) throws Exception {
        expected = JsonMapper.shared().readTree(fixture.resolve("expected.json"));
        Map<String, String> settings = restore(fixture);
        HttpServer webhook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        webhook.createContext("/", exchange -> {
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        webhook.start();
        settings.put(
                "relaxmap.delivery.webhooks.ris.url",
                "http://127.0.0.1:" + webhook.getAddress().getPort());
        settings.put(
                "relaxmap.delivery.webhooks.ris.secret",
                "whsec_" + Base64.getEncoder().encodeToString(new byte[32]));
        settings.put("relaxmap.delivery.webhooks.ris.clients", "*");
        String adminKey = Files.readString(data.resolve("admin.key")).strip();

        try (Server server = Server.start(settings)) {
            Api lab = new Api(server.address(), "lab", given("key"));
            assertThat(lab.withKey(adminKey).get("/api/v1/keys").expect(200).json())
                    .hasSize(2);
            lab.withKey(given("revokedKey")).get("/api/v1/jobs").expect(401);
            for (var answer : expected.required("answers").properties()) {
                // A later version may add fields.
                JSONAssert.assertEquals(
                        answer.getValue().toString(),
                        lab.get(answer.getKey()).expect(200).text(),
                        JSONCompareMode.STRICT_ORDER);
            }
            assertThat(lab.postJson("/api/v1/jobs/search", "{\"patientName\": \"phantom\"}")
                            .expect(200)
                            .text())
                    .contains(given("succeeded"), given("cancelled"), given("queued"));
            JsonNode quality = lab.get(job("succeeded")).json().get("quality");
            if (!expected.required("answers").required(job("succeeded")).has("quality")) {
                assertThat(quality.get("verdict").isNull()).isTrue();
                assertThat(quality.get("note").asString()).contains("not judged");
            }
            for (var answer : expected.required("answers").properties()) {
                if (answer.getValue().path("state").asString("").equals("succeeded")) {
                    Scans.maps(lab, answer.getKey());
                    lab.get(answer.getKey() + "/exports/dicom.zip").expect(200);
                    lab.get(answer.getKey() + "/exports/bids.zip").expect(200);
                }
            }
            lab.await(
                    job("cancelled"),
                    json -> json.at("/deliveries/0/state").asString().equals("delivered"));
            assertWaitingWorkGoesOn(lab);
        } finally {
            webhook.stop(0);
        }
    }

    private void assertWaitingWorkGoesOn(Api lab) throws IOException {
        Path inputs = data.resolve("files/jobs/" + given("succeeded") + "/inputs");
        byte[] scan = Files.readAllBytes(inputs.resolve("0"));
        Form repeat = Scans.quick(scan).file("b1", "b1.nii.gz", Files.readAllBytes(inputs.resolve("1")));
        assertThat(lab.submit(repeat, "Idempotency-Key", "first").expect(202).header("Location"))
                .isEqualTo(job("succeeded"));

        Map<String, String> maps = Scans.maps(lab, job("queued"));
        Tus tus = new Tus(lab);
        assertThat(tus.offset("/api/v1/uploads/" + given("partialUpload"))).isEqualTo(1000);
        tus.resume("/api/v1/uploads/" + given("partialUpload"), scan);
        for (String upload : List.of(given("wholeUpload"), given("partialUpload"))) {
            assertThat(Scans.maps(lab, Scans.startFromUpload(lab, upload, "lsq")))
                    .isEqualTo(maps);
        }
    }

    private String given(String name) {
        return expected.required(name).asString();
    }

    private String job(String state) {
        return "/api/v1/jobs/" + given(state);
    }

    private Map<String, String> restore(Path fixture) throws IOException, SQLException {
        Map<String, String> settings = new HashMap<>(TestDatabase.create());
        new Fixture(fixture)
                .restoreDatabase(new DriverManagerDataSource(
                        settings.get("relaxmap.database.url"),
                        settings.get("relaxmap.database.user"),
                        settings.get("relaxmap.database.password")));
        new Fixture(fixture).restoreFiles(data);
        settings.putAll(Map.of(
                "relaxmap.port", "0",
                "relaxmap.api-key", "",
                "relaxmap.data-dir", data.toString(),
                "relaxmap.log.level", "warn"));
        return settings;
    }
}
