package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.deployment.Waits.eventually;
import static org.relaxmap.deployment.Waits.until;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An installation of 0.2.0 is upgraded, and its operator makes every mistake that could cost it a file. */
class KeptFilesIT {
    private static final Fixture RELEASE = new Fixture(Path.of("src/test/upgrade/0.2.0"));
    private static final Path REAL_SCAN = Path.of("../shared/data/ismrmrd/siemens_SNR_R3.h5");

    @TempDir
    Path folder;

    private Site site;

    @Test
    void noMistakeErasesAFileAndARealScanJoinsTheEarlierResults() throws Exception {
        JsonNode recorded = JsonMapper.shared().readTree(RELEASE.folder().resolve("expected.json"));
        String earlier = "/api/v1/jobs/" + recorded.get("succeeded").asString();
        try (Site opened = new Site(folder)) {
            site = opened.with(Map.of("RELAXMAP_RETENTION_ORPHANS", "60s"));
            RELEASE.restoreDatabase(site.database().connections());
            RELEASE.restoreFiles(folder);
            Files.setPosixFilePermissions(site.files(), PosixFilePermissions.fromString("rwxr-xr-x"));
            Path thesis = Files.writeString(site.files().resolve("uploads/thesis.pdf"), "Mine.");
            Map<Path, String> before = agedFiles();
            assertThat(samplesNaming("phantom")).isPositive();

            assertRefused("api", "RELAXMAP_DATABASE_URL", "", "the embedded database", "does not know");
            assertRefused("worker", "RELAXMAP_STORAGE_FOLDER", folder + "/other", "/other", "lacks the files");

            Node node = site.start("api,worker");
            Api lab = new Api(node.address(), "lab", recorded.get("key").asString());
            String real = lab.start(new Form().file("kspace", REAL_SCAN).options("{\"method\": \"lsq\"}"));
            assertThat(Scans.results(lab, real)).containsKeys("images.nii.gz", "report.json");
            Scans.maps(lab, "/api/v1/jobs/" + recorded.get("queued").asString());
            assertThat(lab.get(earlier).json().get("results").findValuesAsString("sha256"))
                    .isEqualTo(
                            recorded.get("answers").get(earlier).get("results").findValuesAsString("sha256"));
            Scans.maps(lab, earlier);
            awaitUnknownFiles(node, 1);
            assertThat(agedFiles()).containsAllEntriesOf(before);
            assertThat(samplesNaming("phantom")).isZero();
            for (Path file : agedFiles().keySet()) {
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                        .as(file::toString)
                        .matches(file.equals(thesis) ? "rw-r.*" : "rw-------");
            }

            assertErasureWaitsForTheFolder(lab, recorded.get("cancelled").asString());
            node.kill();

            before = agedFiles();
            assertRefused("api", "RELAXMAP_DATABASE_URL", "", site.database().url(), "another installation");
            assertRefused(
                    "worker", "RELAXMAP_STORAGE_FOLDER", folder + "/other", "/other", "began with " + site.files());

            site.database()
                    .sql()
                    .sql("drop schema public cascade; create schema public")
                    .update();
            RELEASE.restoreDatabase(site.database().connections());
            int newer = site.stored("jobs/" + Scans.id(real) + "/").size()
                    + site.stored("jobs/" + recorded.get("queued").asString() + "/results-1/")
                            .size();
            Node restored = site.start("api,worker");
            Scans.maps(
                    lab.at(restored.address()),
                    "/api/v1/jobs/" + recorded.get("queued").asString());
            awaitUnknownFiles(restored, newer + 1);
            assertThat(agedFiles()).containsAllEntriesOf(before);
        }
    }

    private void assertRefused(String roles, String variable, String value, String... named) throws IOException {
        Node refused = site.startWith(roles, Map.of(variable, value));
        refused.awaitExit();
        assertThat(refused.log()).contains("do not belong to").contains(named).doesNotContain("is ready");
    }

    /** As a volume that is not mounted, the folder is there but empty. */
    private void assertErasureWaitsForTheFolder(Api lab, String id) throws IOException {
        Path away = Files.move(site.files(), folder.resolve("away"));
        Files.createDirectory(site.files());

        assertThat(lab.delete("/api/v1/jobs/" + id).expect(202).text()).contains(id, "cannot be reached");
        lab.delete("/api/v1/jobs/" + id).expect(202);
        assertThat(lab.get("/api/v1/erasures").json().findValuesAsString("id")).containsExactly(id);
        assertThat(lab.withKey(Site.ADMIN_KEY).get("/api/v1/erasures").text()).contains(id);
        lab.submit(new Form().file("kspace", "scan.h5", new byte[100])).expectProblem(503, "unavailable");

        Files.delete(site.files());
        Files.move(away, site.files());
        until("the erasure is done", () -> lab.get("/api/v1/erasures").json().isEmpty());
        assertThat(site.files().resolve("jobs/" + id)).doesNotExist();
    }

    /** Waits for a sweep that begins after now, too. */
    private void awaitUnknownFiles(Node node, int count) throws IOException {
        agedFiles();
        for (int sweeps = 0; sweeps < 2; sweeps++) {
            String now = Instant.now().toString();
            until(
                    "a sweep",
                    () -> site.database()
                                    .count(
                                            "scheduled_tasks where task_name like 'sweep-%' and last_success > ?::timestamptz",
                                            now)
                            == 2);
        }
        eventually(() -> assertThat(
                        Site.admin(node).get("/actuator/prometheus").text().lines())
                .contains("relaxmap_storage_unknown_files " + (double) count));
        node.awaitLog("that the database does not know: " + count + ".");
    }

    /** Makes every stored file decades old, and gives its checksum. */
    private Map<Path, String> agedFiles() throws IOException {
        Map<Path, String> sums = new TreeMap<>();
        try (Stream<Path> all = Files.walk(site.files())) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));
                sums.put(file, Scans.sha256(Files.readAllBytes(file)));
            }
        }
        return sums;
    }

    /** The columns of any table whose samples for the planner hold a word. */
    private long samplesNaming(String word) {
        site.database().sql().sql("analyze").update();
        return site.database().count("pg_stats s where schemaname = 'public' and s::text ilike ?", "%" + word + "%");
    }
}
