package org.relaxmap.service.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import software.amazon.awssdk.services.s3.S3Client;
import tools.jackson.databind.JsonNode;

/** What a client sees of a real MinIO that keeps versions, withdraws a right, fills up and goes away. */
class S3ServiceIT {
    private static Form of(Script script, int bytes) {
        return new Form().file("kspace", "scan.h5", Arrays.copyOf(script.bytes(), bytes));
    }

    @Test
    void eachTroubleHasItsOwnAnswer(@TempDir Path folder) throws IOException {
        try (S3Server minio = S3Server.minio(folder);
                S3Client s3 = minio.settings("").client();
                TestService service = TestService.start(settingsFor(minio))) {
            Api api = service.newClient();
            // After the start, which therefore found a plain bucket.
            minio.administer("version", "enable", "minio/" + S3Server.BUCKET);
            String job = api.start(of(new Script(), 3 << 20));
            api.await(job, "succeeded");
            api.delete(job).expect(204);
            var left = s3.listObjectVersions(r -> r.bucket(S3Server.BUCKET).prefix("jobs/"));
            assertThat(left.versions()).isEmpty();
            assertThat(left.deleteMarkers()).isEmpty();

            assertThat(api.submit(of(new Script(), 5 << 20)).expect(413).text()).contains("scratch space");

            Script held = new Script().held();
            String refused = api.start(held.form());
            api.await(refused, "running");
            minio.userWithout("s3:PutObject");
            held.release();
            JsonNode failed = api.await(refused, "failed");
            assertThat(failed.at("/error/type").asString()).endsWith(":storage-refused");
            assertThat(failed.get("attempts").asInt()).isOne();
            Reply refusal = api.submit(new Script().form());
            refusal.expectProblem(500, "storage-refused");
            assertThat(refusal.header("Retry-After")).isNull();
            minio.userWithout("s3:DeleteBucket");

            String kept = api.start(new Script().form());
            api.await(kept, "succeeded");
            minio.administer("quota", "set", "minio/" + S3Server.BUCKET, "--size", "1MB");
            api.submit(of(new Script(), 3 << 20)).expectProblem(507, "storage-full");

            minio.kill();
            api.submit(new Script().form()).expectProblem(503, "unavailable");
            api.get(kept + "/results/T1map.nii.gz").expectProblem(503, "unavailable");
            api.get(kept).expect(200);
            assertThat(api.delete(kept).expect(202).text()).contains("cannot be reached");
            assertThat(api.get("/api/v1/erasures").json()).hasSize(1);
            Api stranger = service.newClient();
            assertThat(stranger.get("/api/v1/erasures").json()).isEmpty();
            stranger.delete(kept).expect(404);
        }
    }

    private static Map<String, String> settingsFor(S3Server server) throws IOException {
        Map<String, String> settings = new HashMap<>(Map.of("relaxmap.storage.scratch-limit", "4MB"));
        server.environment()
                .forEach((variable, value) -> settings.put(
                        variable.toLowerCase(Locale.ROOT)
                                .replace("_key", "-key")
                                .replace('_', '.'),
                        value));
        settings.put("relaxmap.storage.s3.access-key", server.userWithout("s3:DeleteBucket"));
        return settings;
    }
}
