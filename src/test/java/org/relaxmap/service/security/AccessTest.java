package org.relaxmap.service.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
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

        admin.delete("/api/v1/keys/" + made.get("id").asString()).expect(204);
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
    void everyAnswerCarriesTheContentSecurityPolicy() {
        assertThat(admin.get("/api/v1/me").header("Content-Security-Policy")).contains("frame-ancestors 'none'");
        assertThat(admin.withKey("wrong").get("/api/v1/me").header("X-Content-Type-Options"))
                .isEqualTo("nosniff");
    }
}
