package org.relaxmap.service.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse.BodyHandlers;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class AccessTest {
    private final TestService service = TestService.shared();
    private final Api admin = service.admin();

    @Test
    void aKeyIsKeptOnlyAsADigestAndWorksUntilItIsRevoked() {
        JsonNode made = admin.postJson("/api/v1/keys", "{\"client\": \"ward-7\"}")
                .expect(201)
                .json();
        Api old = admin.withKey(made.get("key").asString());
        String job = old.start(new Script().form());
        Api replacement = service.client("ward-7");

        assertThat(old.get("/api/v1/me").expect(200).json().get("client").asString())
                .isEqualTo("ward-7");
        assertThat(service.bean(JdbcClient.class)
                        .sql("select * from api_key")
                        .query()
                        .listOfRows()
                        .toString())
                .contains("ward-7")
                .doesNotContain(old.key().substring(4));
        assertThat(admin.get("/api/v1/keys").expect(200).text())
                .contains(made.get("id").asString())
                .doesNotContain(old.key());

        Script held = new Script().held();
        String running = old.start(held.form());
        try (Stream<String> events = Api.exchange(old.request(running + "/events"), BodyHandlers.ofLines())
                .body()) {
            admin.delete("/api/v1/keys/" + made.get("id").asString()).expect(204);
            assertThat(CompletableFuture.supplyAsync(events::toList, Thread::startVirtualThread)
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join())
                    .doesNotContain("event:end");
        } finally {
            held.release();
        }
        assertThat(replacement.get("/api/v1/audit").json().findValuesAsString("keyId"))
                .containsOnly(made.get("id").asString());
        assertThat(admin.get("/api/v1/audit?subject=" + made.get("id").asString())
                        .json()
                        .findValuesAsString("keyId"))
                .containsExactly("admin", "admin");
        Reply refused = old.get(job);
        refused.expectProblem(401, "unauthorized");
        assertThat(refused.header("WWW-Authenticate")).isEqualTo("Bearer");
        replacement.get(job).expect(200);
        admin.delete("/api/v1/keys/" + UUID.randomUUID()).expectProblem(404, "not-found");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"admin\"", "\"oidc:alice\"", "\"Admin\"", "\"\"", "7", "null"})
    void noKeyCanBeMadeInAnotherKindOfClientsName(String name) {
        admin.postJson("/api/v1/keys", "{\"client\": " + name + "}").expectProblem(400, "bad-request");
    }

    @Test
    void theAuditTrailOutlivesAJobAndNamesNoPatient() {
        Api api = service.newClient();
        String job = api.start(new Form().file("kspace", "Müller.h5", new Script().bytes()));
        String id = api.await(job, "succeeded").get("id").asString();
        api.get(job + "/results/T1map.nii.gz").expect(200);
        api.delete(job).expect(204);

        JsonNode trail = admin.get("/api/v1/audit?subject=" + id).expect(200).json();

        assertThat(trail.findValuesAsString("action")).containsExactly("job.delete", "result.download", "job.submit");
        assertThat(trail.findValuesAsString("subject")).containsExactly(id, id + "/T1map.nii.gz", id);
        assertThat(trail.findValuesAsString("client")).containsOnly(api.name());
        assertThat(trail.findValuesAsString("address")).containsOnly("127.0.0.1");
        assertThat(trail.toString()).doesNotContain("Müller");
        assertThat(api.get("/api/v1/audit").json()).isEqualTo(trail);
    }

    @Test
    void theAdministratorSeesAllJobsByStateAgeAndSizeAndNoMore() {
        Api api = service.newClient();
        List<String> ids = Stream.of(2000, 3000, 1000)
                .map(bytes -> new Form().file("kspace", "Müller.h5", Arrays.copyOf(new Script().bytes(), bytes)))
                .map(form -> api.await(api.start(form.text("label", "ward 7")), "succeeded")
                        .get("id")
                        .asString())
                .toList();
        String own = "/api/v1/admin/jobs?client=" + api.name();

        JsonNode largest = admin.get(own + "&order=largest&limit=2").expect(200).json();

        assertThat(largest.findValuesAsString("id")).containsExactly(ids.get(1), ids.get(0));
        assertThat(admin.get(own + "&order=largest&cursor="
                                + largest.get("nextCursor").asString())
                        .json()
                        .findValuesAsString("id"))
                .containsExactly(ids.get(2));
        assertThat(largest.at("/totals/0/jobs").asInt()).isEqualTo(3);
        assertThat(largest.at("/totals/0/storedBytes"))
                .isEqualTo(api.get("/api/v1/me").json().at("/usage/storedBytes"));
        assertThat(largest.toString()).doesNotContain("Müller", "P-4711", "ward 7", "T1map");
        assertThat(admin.get(own + "&order=oldest").json().findValuesAsString("id"))
                .isEqualTo(ids);
        for (String order : List.of("newest", "oldest", "largest")) {
            String list = own + "&limit=1&order=" + order;
            JsonNode second = admin.get(list + "&cursor="
                            + admin.get(list).json().get("nextCursor").asString())
                    .json();
            assertThat(admin.get(list + "&cursor=" + second.get("startCursor").asString())
                            .json()
                            .at("/items/0/id"))
                    .isEqualTo(second.at("/items/0/id"));
        }
        assertThat(admin.get("/api/v1/admin/jobs?state=succeeded").json().findValuesAsString("id"))
                .containsAll(ids);
        assertThat(admin.get(own + "&state=failed").json().get("items")).isEmpty();
        assertThat(admin.get(own + "'--").expect(200).json().get("items")).isEmpty();
        admin.get(own + "&cursor=x").expectProblem(400, "bad-request");
    }

    @Test
    void theAdministratorSeesEachClientWithItsJobsAndUploads() {
        Api api = service.client("usage-1");
        service.client("usage-2");
        api.await(api.start(new Script().form()), "succeeded");
        api.upload("Müller.h5", new byte[700]);

        JsonNode page = admin.get("/api/v1/admin/clients?limit=1&cursor=usage-1")
                .expect(200)
                .json();

        JsonNode own = page.at("/items/0");
        assertThat(own.toString())
                .contains(
                        "\"client\":\"usage-1\",\"keys\":1,\"jobs\":1,\"queuedJobs\":0,\"runningJobs\":0,\"uploads\":1,\"uploadBytes\":700");
        assertThat(own.get("storedBytes"))
                .isEqualTo(api.get("/api/v1/me").json().at("/usage/storedBytes"));
        assertThat(admin.get("/api/v1/admin/clients?cursor="
                                + page.get("nextCursor").asString())
                        .json()
                        .at("/items/0")
                        .toString())
                .contains("\"usage-2\",\"keys\":1,\"jobs\":0", "\"storedBytes\":0,\"lastJobAt\":null");
        assertThat(admin.get("/api/v1/admin/jobs?client=usage-1").json().get("uploads"))
                .hasToString("{\"count\":1,\"storedBytes\":700}");
        admin.get("/api/v1/admin/clients?cursor=%00").expectProblem(400, "bad-request");
    }

    @Test
    void everyAnswerCarriesTheContentSecurityPolicy() {
        assertThat(admin.get("/api/v1/me").header("Content-Security-Policy")).contains("frame-ancestors 'none'");
        assertThat(admin.withKey("wrong").get("/api/v1/me").header("X-Content-Type-Options"))
                .isEqualTo("nosniff");
    }
}
