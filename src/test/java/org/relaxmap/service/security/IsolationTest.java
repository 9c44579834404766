package org.relaxmap.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.Reply;
import org.relaxmap.service.TestService;
import org.relaxmap.simulation.TinyScan;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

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
        rule(Rule.ADMIN, "cancelAnyJob", "cancelClientsJobs");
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
        rule(Rule.OWNED, "exportDicom", "exportBids", "retryDelivery", "sendJob", "getPatient");
    }

    private static final TestService SERVICE = TestService.shared();
    private static final Api OWNER = SERVICE.newClient();
    private static final Api STRANGER = SERVICE.newClient();
    private static String job;
    private static String upload;

    record Route(String id, String method, String path, boolean needsKey) {
        Reply call(Api caller, String jobId, String uploadId) {
            return call(caller, jobId, uploadId, "");
        }

        Reply call(Api caller, String jobId, String uploadId, String query) {
            String url = path.replace("{id}", path.contains("/uploads") ? uploadId : jobId)
                    .replace("{name}", "T1map.nii.gz")
                    .replaceAll("\\{\\w+}", jobId);
            String body = switch (id) {
                case "submitJob", "inspectUploads" -> "{\"kspace\": [\"" + uploadId + "\"]}";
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
    static void giveTheOwnerAJobAndAnUpload(@TempDir Path folder) throws IOException {
        upload = OWNER.upload(
                "patient-x.h5",
                Files.readAllBytes(TinyScan.writeTo(folder).kspace().getFirst()));
        Reply accepted =
                OWNER.postJson("/api/v1/jobs", "{\"kspace\": \"" + upload + "\", \"options\": {\"method\": \"lsq\"}}");
        job = OWNER.await(accepted.expect(202).header("Location"), "succeeded")
                .get("id")
                .asString();
    }

    @ParameterizedTest
    @MethodSource("routes")
    void noRouteShowsAClientWhatIsAnothers(Route route) {
        Rule rule = RULES.get(route.id());
        assertThat(rule)
                .as("The rule for %s, which must be added to this test", route.id())
                .isNotNull();
        assertThat(route.needsKey()).isEqualTo(rule != Rule.OPEN);
        if (route.needsKey()) {
            route.call(STRANGER.withKey(null), job, upload).expect(401);
            route.call(STRANGER.withKey("rlx_unknown"), job, upload).expect(401);
        }

        Reply seen = route.call(rule == Rule.OPEN ? STRANGER.withKey(null) : STRANGER, job, upload);

        switch (rule) {
            case ADMIN -> seen.expectProblem(403, "forbidden");
            case OPEN, OWN -> {
                assertThat(seen.status()).isBetween(200, 299);
                assertThat(seen.text()).doesNotContain(job, upload, "patient-x", '"' + OWNER.name() + '"');
            }
            case OWNED -> {
                String nothing = UUID.randomUUID().toString();
                String absent = gist(route.call(STRANGER, nothing, nothing).expect(404));
                assertThat(gist(seen)).isEqualTo(absent);
                assertThat(gist(route.call(SERVICE.admin(), job, upload))).isEqualTo(absent);
                // Which shows that the call was sound, and that the others' calls deleted nothing.
                assertThat(gist(route.call(OWNER, job, upload))).isNotEqualTo(absent);
            }
        }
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
        assertThat(OWNER.get("/api/v1/audit?subject=" + job).json().get("items"))
                .isNotEmpty();
        assertThat(STRANGER.get("/api/v1/audit?subject=" + job).json().get("items"))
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
