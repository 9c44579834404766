package org.relaxmap.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.Reply;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.relaxmap.simulation.TinyScan;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** Walks every route of openapi.yaml. A new route fails here until it is given a rule. */
class IsolationTest {
    private enum Rule {
        /** Takes no key, and shows nothing of any client. */
        OPEN,
        /** Refuses every client but the administrator. */
        ADMIN,
        /** Answers for the caller alone. */
        OWN,
        /** Names a job or upload, in its path or body. For anyone but the owner, that does not exist. */
        OWNED
    }

    private static final Map<String, Rule> RULES = new HashMap<>();

    static {
        rule(Rule.OPEN, "getContract", "getContractAtRoot", "getLiveness", "getReadiness", "describeUploads");
        rule(Rule.ADMIN, "createKey", "listKeys", "revokeKey", "getMetrics", "listAllJobs");
        rule(Rule.ADMIN, "cancelAnyJob", "cancelClientsJobs", "listClients");
        rule(Rule.OWN, "searchJobs", "listUploads", "listDestinations", "listErasures");
        rule(Rule.OWN, "listJobs", "listAuditEvents", "getAccount", "createUpload", "submitSimulatedJob");
        rule(Rule.OWNED, "submitJob", "inspectUploads", "getUploadOffset", "appendToUpload", "deleteUpload");
        rule(
                Rule.OWNED,
                "getJob",
                "deleteJob",
                "cancelJob",
                "rerunJob",
                "listIterations",
                "streamEvents",
                "downloadResult");
        rule(Rule.OWNED, "exportDicom", "exportBids", "retryDelivery", "sendJob", "getPatient", "submitUploadedJob");
    }

    private static final TestService SERVICE = TestService.shared();
    private static final Api OWNER = SERVICE.newClient();
    private static final Api STRANGER = SERVICE.newClient();
    /** How far the issuer's clock may be from ours. */
    private static final Duration LEEWAY = Duration.ofSeconds(60);

    private static Issuer issuer;
    /** Another API process of the same installation, which takes tokens too. */
    private static TestService second;

    private static Holdings ofKey;
    private static Holdings ofToken;

    record Holdings(Api owner, String job, String upload) {
        static Holdings of(Api owner, byte[] scan) {
            String upload = owner.upload("patient-x.h5", scan);
            Reply accepted = owner.postJson(
                    "/api/v1/jobs", "{\"kspace\": \"" + upload + "\", \"options\": {\"method\": \"lsq\"}}");
            return new Holdings(
                    owner,
                    owner.await(accepted.expect(202).header("Location"), "succeeded")
                            .get("id")
                            .asString(),
                    upload);
        }
    }

    record Route(String id, String method, String path, boolean needsKey) {
        Reply call(Api caller, String jobId, String uploadId) {
            return call(caller, jobId, uploadId, "");
        }

        Reply call(Api caller, String jobId, String uploadId, String query) {
            String url = path.replace("{id}", path.contains("/uploads") ? uploadId : jobId)
                    .replace("{name}", "T1map.nii.gz")
                    .replaceAll("\\{\\w+}", jobId);
            String body = switch (id) {
                case "submitJob", "submitUploadedJob", "inspectUploads" -> "{\"kspace\": [\"" + uploadId + "\"]}";
                case "searchJobs" -> "{\"patientId\": \"RELAXMAP-PHANTOM\"}";
                default -> "";
            };
            String type = method.equals("PATCH") ? "application/offset+octet-stream" : "application/json";
            Reply reply = caller.send(
                    method,
                    url + query,
                    body.getBytes(UTF_8),
                    "Content-Type",
                    type,
                    "Tus-Resumable",
                    "1.0.0",
                    "Upload-Length",
                    "1",
                    "Upload-Offset",
                    "0");
            if (reply.status() == 202 && reply.header("Location") != null) {
                caller.delete(reply.header("Location"));
            }
            return reply;
        }
    }

    private static void rule(Rule rule, String... operations) {
        Arrays.stream(operations).forEach(operation -> RULES.put(operation, rule));
    }

    /** Those that delete come last, since the owner calls each of them too. */
    static List<Route> routes() {
        OpenAPI contract = new OpenAPIV3Parser().read("openapi.yaml");
        List<Route> routes = new ArrayList<>();
        contract.getPaths()
                .forEach((path, item) -> item.readOperationsMap()
                        .forEach((method, operation) -> routes.add(new Route(
                                operation.getOperationId(), method.name(), path, operation.getSecurity() == null))));
        routes.sort(Comparator.comparing(route -> route.method().equals("DELETE")));
        return routes;
    }

    @BeforeAll
    static void giveEachOwnerAJobAndAnUpload(@TempDir Path folder) throws IOException, JOSEException {
        issuer = new Issuer();
        second = SERVICE.sibling(Map.of(
                "relaxmap.roles", "api", "relaxmap.oidc.issuer", issuer.url(), "relaxmap.oidc.audience", "relaxmap"));
        byte[] scan = Files.readAllBytes(TinyScan.writeTo(folder).kspace().getFirst());
        ofKey = Holdings.of(OWNER, scan);
        // Its subject is the name of a key's client, with which it must share nothing.
        ofToken = Holdings.of(bearer(STRANGER.name(), Duration.ofHours(1)), scan);
    }

    @AfterAll
    static void stop() {
        second.close();
        issuer.close();
    }

    private static Api bearer(String subject, Duration life) throws JOSEException {
        var claims =
                issuer.claims(subject).expirationTime(Date.from(Instant.now().plus(life)));
        return new Api(second.address(), "oidc:" + subject, issuer.sign(claims, "at+jwt"));
    }

    @ParameterizedTest
    @MethodSource("routes")
    void noRouteShowsAClientWhatIsAnothers(Route route) throws JOSEException {
        Rule rule = RULES.get(route.id());
        assertThat(rule)
                .as("The rule for %s, which must be added to this test", route.id())
                .isNotNull();
        assertThat(route.needsKey()).isEqualTo(rule != Rule.OPEN);
        if (route.needsKey()) {
            Api expired = bearer(STRANGER.name(), LEEWAY.negated());
            for (Api caller : List.of(STRANGER.withKey(null), STRANGER.withKey("rlx_unknown"), expired)) {
                route.call(caller, ofToken.job(), ofToken.upload()).expect(401);
            }
        }

        for (Holdings held : List.of(ofKey, ofToken)) {
            for (Api stranger : List.of(STRANGER, bearer(OWNER.name(), Duration.ofHours(1)))) {
                assertHidden(route, held, rule == Rule.OPEN ? stranger.withKey(null) : stranger);
            }
            if (rule == Rule.OWNED) {
                String absent = assertHidden(route, held, SERVICE.admin());
                // Which shows that the call was sound, and that the others' calls deleted nothing.
                assertThat(gist(route.call(held.owner(), held.job(), held.upload())))
                        .isNotEqualTo(absent)
                        .isNotEqualTo("401");
            }
        }
    }

    /** Gives the gist of what the stranger is told. */
    private static String assertHidden(Route route, Holdings held, Api stranger) {
        Reply seen = route.call(stranger, held.job(), held.upload());
        switch (RULES.get(route.id())) {
            case ADMIN -> seen.expectProblem(403, "forbidden");
            case OPEN, OWN -> {
                assertThat(seen.status()).isBetween(200, 299);
                assertThat(seen.text())
                        .doesNotContain(
                                held.job(),
                                held.upload(),
                                "patient-x",
                                '"' + held.owner().name() + '"');
            }
            case OWNED -> {
                String nothing = UUID.randomUUID().toString();
                assertThat(gist(seen))
                        .isEqualTo(gist(route.call(stranger, nothing, nothing).expect(404)));
            }
        }
        return gist(seen);
    }

    @Test
    void aTokenThatWasTakenIsRefusedOnceItExpiresAndANewOneFindsItsJobs() throws JOSEException {
        String job = bearer("renewing", Duration.ofHours(1)).start(new Script().form());
        Api expiring = await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> bearer("renewing", Duration.ofSeconds(2).minus(LEEWAY)),
                        api -> api.get(job).status() == 200);

        await().atMost(LEEWAY.dividedBy(2)).until(() -> expiring.get(job).status() == 401);
        bearer("renewing", Duration.ofHours(1)).get(job).expect(200);
    }

    @Test
    void aKeyThatOneProcessRevokesIsRefusedByAnotherAndLosesItsStreamThere() {
        JsonNode made = SERVICE.admin()
                .postJson("/api/v1/keys", "{\"client\": \"leaving\"}")
                .json();
        Api there = new Api(second.address(), "leaving", made.get("key").asString());
        Script held = new Script().held();
        String job = there.start(held.form());

        try (Stream<String> events = Api.exchange(there.request(job + "/events"), BodyHandlers.ofLines())
                .body()) {
            there.get(job).expect(200);
            SERVICE.admin().delete("/api/v1/keys/" + made.get("id").asString()).expect(204);

            there.at(SERVICE.address()).get(job).expectProblem(401, "unauthorized");
            // Asking all the time must not keep the key remembered.
            await().atMost(Duration.ofSeconds(30)).until(() -> there.get(job).status() == 401);
            assertThat(CompletableFuture.supplyAsync(
                            () -> events.anyMatch("event:end"::equals), Thread::startVirtualThread))
                    .succeedsWithin(Duration.ofMinutes(1))
                    .isEqualTo(false);
        } finally {
            held.release();
        }
        SERVICE.client("leaving").at(second.address()).get(job).expect(200);
    }

    @ParameterizedTest
    @MethodSource("routes")
    void noRoutePassesOverAFilterThatItDoesNotKnow(Route route) {
        String nothing = UUID.randomUUID().toString();

        Reply refused = route.call(SERVICE.admin(), nothing, nothing, "?_=1&patientId=P-4711")
                .expect(400);

        if (!route.method().equals("HEAD")) {
            assertThat(refused.text()).contains("'patientId'").doesNotContain("P-4711");
        }
    }

    @Test
    void aCacheBusterPassesAndAFilterIsGivenOnce() {
        STRANGER.get("/api/v1/jobs?_=1700000000&state=failed").expect(200);
        assertThat(STRANGER.get("/api/v1/jobs?status=failed").expectProblem(400, "bad-request"))
                .contains("'status'", "state, limit, cursor");
        STRANGER.get("/api/v1/jobs?limit=1&limit=2").expectProblem(400, "bad-request");
    }

    private static String gist(Reply reply) {
        return reply.status()
                + (reply.status() == 404 && reply.body().length > 0
                        ? reply.json().get("detail").asString()
                        : "");
    }

    @Test
    void theAuditTrailCannotBeAskedForAnothersJob() {
        assertThat(OWNER.get("/api/v1/audit?subject=" + ofKey.job()).json().get("items"))
                .isNotEmpty();
        assertThat(STRANGER.get("/api/v1/audit?subject=" + ofKey.job()).json().get("items"))
                .isEmpty();
    }

    @Test
    void theContractIsServedAndNamesEveryRouteThatExists() throws IOException {
        List<String> mapped = SERVICE
                .bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(mapping -> mapping.getPatternValues().stream()
                        .flatMap(path -> mapping.getMethodsCondition().isEmpty()
                                ? Stream.of("ANY " + path)
                                : mapping.getMethodsCondition().getMethods().stream()
                                        .map(method -> method + " " + path)))
                .toList();

        assertThat(routes().stream().map(route -> route.method() + " " + route.path()))
                .containsAll(mapped);
        assertThat(STRANGER.withKey(null).get("/openapi.yaml").text())
                .isEqualTo(Files.readString(Path.of("openapi.yaml")));
    }
}
