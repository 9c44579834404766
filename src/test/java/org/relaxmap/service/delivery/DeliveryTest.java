package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.PatientScan;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.relaxmap.service.jobs.JobKeys;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Exports, pushes and webhooks through a running service, which keeps no patient details in its database. */
@ExtendWith(OutputCaptureExtension.class)
class DeliveryTest {
    private static final RecordingServer ARCHIVE = new RecordingServer();
    private static final RecordingServer HOOK = new RecordingServer();

    @TempDir
    static Path folder;

    private static Path scan;
    private static TestService service;
    private static Api api;

    @BeforeAll
    static void start() {
        scan = PatientScan.write(folder.resolve(Script.GOOD_FILE), PATIENT);
        Map<String, String> settings = new HashMap<>();
        Map.of(
                        "destinations.pacs.url", ARCHIVE.url("/web").toString(),
                        "destinations.pacs.clients", "ris",
                        "webhooks.done.url", HOOK.url("/hook").toString(),
                        "webhooks.done.secret", WebhookTest.SECRET,
                        "webhooks.done.clients", "*",
                        "first-retry", "100ms",
                        "longest-retry", "200ms")
                .forEach((name, value) -> settings.put("relaxmap.delivery." + name, value));
        settings.put("relaxmap.worker.jobs", "1");
        settings.put("relaxmap.keep-patient-details", "false");
        service = TestService.start(settings);
        api = service.client("ris");
    }

    @AfterAll
    static void stop() {
        service.close();
        ARCHIVE.close();
        HOOK.close();
    }

    @BeforeEach
    void forgetRequests() {
        for (RecordingServer receiver : List.of(ARCHIVE, HOOK)) {
            receiver.requests.clear();
            receiver.answer(200, "");
        }
    }

    private static Form form(Path kspace, String options) {
        return new Form()
                .file("kspace", kspace)
                .options("{" + PatientScan.QUICK + ", " + options.replace('\'', '"') + "}");
    }

    private static JsonNode awaitDelivery(String job, Predicate<JsonNode> condition) {
        return api.await(job, json -> condition.test(json.at("/deliveries/0"))).at("/deliveries/0");
    }

    private static JsonNode awaitDelivery(String job, String state) {
        return awaitDelivery(
                job, delivery -> delivery.path("state").asString("").equals(state));
    }

    private static String retryPath(String job, JsonNode delivery) {
        return job + "/deliveries/" + delivery.get("id").asString() + "/retry";
    }

    private static Map<String, byte[]> unzip(Reply reply) throws IOException {
        return PatientScan.unzip(new ByteArrayInputStream(reply.expect(200).body()));
    }

    @Test
    void exportsAreStableAuditedAndTheOwnersAlone() throws IOException {
        String job = api.start(form(scan, "'subject': '07'"));
        JsonNode done = api.await(job, "succeeded");
        assertThat(done.get("deliveries")).isEmpty();

        Reply dicom = api.get(job + "/exports/dicom.zip");
        String named = "attachment; filename=\"" + done.get("id").asString().substring(0, 8);
        assertThat(dicom.header("Content-Disposition")).isEqualTo(named + "-dicom.zip\"");
        assertThat(api.get(job + "/results/T1map.nii.gz").header("Content-Disposition"))
                .isEqualTo(named + "-T1map.nii.gz\"");
        assertThat(new DicomFile(unzip(dicom).get("T1map/0024.dcm")).text("PATIENT_NAME"))
                .isEqualTo(PATIENT.patientName());
        assertThat(api.get(job + "/exports/dicom.zip").body()).isEqualTo(dicom.body());
        assertThat(unzip(api.get(job + "/exports/dicom.zip?format=parametric-map")))
                .hasSize(5);
        assertThat(unzip(api.get(job + "/exports/bids.zip")).get("sub-07/anat/sub-07_T1map.nii.gz"))
                .isEqualTo(api.get(job + "/results/T1map.nii.gz").body());
        api.get(job + "/exports/dicom.zip?format=jpeg").expectProblem(400, "bad-request");

        assertThat(api.get("/api/v1/audit").json().findValuesAsString("subject"))
                .contains(
                        done.get("id").asString() + "/dicom.zip", done.get("id").asString() + "/bids.zip");
        for (String name : List.of("dicom.zip", "bids.zip")) {
            service.newClient().get(job + "/exports/" + name).expectProblem(404, "not-found");
        }
    }

    @Test
    void aPushOutlastsAnOutageAndAPartialFailureWaitsForARetryByHand(CapturedOutput log) {
        ARCHIVE.answer(503, PATIENT.patientId());
        String job = api.start(form(scan, "'destinations': ['PACS']"));
        api.await(job, "succeeded");
        JsonNode waiting =
                awaitDelivery(job, delivery -> delivery.path("attempts").asInt(0) >= 2);
        assertThat(waiting.get("state").asString()).isEqualTo("pending");
        assertThat(waiting.get("error").asString()).contains("status step", "HTTP 503");
        assertThat(waiting.get("failedStep").asString()).isEqualTo("status");
        assertThat(api.get("/api/v1/jobs").json().at("/items/0/deliveryFailing").asBoolean())
                .isTrue();

        ARCHIVE.answer(409, "{\"0008119A\": {\"Value\": [{\"00081197\": {\"Value\": [42768]}}]}}");
        JsonNode full =
                awaitDelivery(job, delivery -> delivery.get("error").asString().contains("0xA710"));
        assertThat(full.get("state").asString()).isEqualTo("pending");

        String oneFailed = "{\"00081198\": {\"Value\": [{\"00081197\": {\"Value\": [49152]}}]}}";
        ARCHIVE.answer(200, oneFailed);
        JsonNode failed = awaitDelivery(job, "failed");
        assertThat(failed.get("error").asString()).contains("of 120 instances: it could not understand them", "0xC000");
        assertThat(failed.get("nextAttemptAt").isNull()).isTrue();
        api.await(job, "succeeded");

        ARCHIVE.answer(200, "");
        List<RecordingServer.Request> earlier = List.copyOf(ARCHIVE.requests);
        service.newClient().post(retryPath(job, failed)).expectProblem(404, "not-found");
        api.post(job + "/deliveries/" + UUID.randomUUID() + "/retry").expectProblem(404, "not-found");
        api.post(retryPath(job, failed)).expect(202);
        assertThat(awaitDelivery(job, "delivered").get("error").isNull()).isTrue();
        assertThat(ARCHIVE.requests).hasSize(earlier.size() + 5);
        assertThat(instances(ARCHIVE.requests.get(earlier.size()))).isEqualTo(instances(earlier.getFirst()));
        api.post(retryPath(job, failed)).expectProblem(409, "nothing-to-retry");

        assertThat(api.get("/api/v1/audit").json().findValuesAsString("action")).contains("job.push", "delivery.retry");
        assertThat(log.getAll()).contains("will be tried again").doesNotContain(PATIENT.patientId(), "Yamada");
    }

    private static String instances(RecordingServer.Request request) {
        return request.body().replace(request.headers().getFirst("Content-Type").replaceFirst(".*boundary=", ""), "");
    }

    @Test
    void anUnusableJobIsPushedOnlyOnceThatIsConfirmed() throws IOException {
        Path unusable = Files.copy(scan, folder.resolve(Script.UNUSABLE_FILE));
        String job = api.start(form(unusable, "'destinations': ['pacs'], 'webhooks': ['done']"));
        String id = api.await(
                        job, json -> json.at("/deliveries/1/state").asString("").equals("delivered"))
                .get("id")
                .asString();

        assertThat(awaitDelivery(job, "skipped").get("error").asString()).contains("judged unusable");
        assertThat(HOOK.requests.getFirst().body()).contains("job.succeeded", "{\"verdict\":\"unusable\"}");
        api.get(job + "/results/T1map.nii.gz").expect(200);
        send(job, "'destinations': ['pacs']").expectProblem(409, "confirmation-required");
        send(job, "'destinations': ['pacs'], 'confirmUnusable': 'false'").expectProblem(400, "bad-request");
        assertThat(ARCHIVE.requests).isEmpty();

        send(job, "'destinations': ['pacs'], 'confirmUnusable': true").expect(202);

        assertThat(awaitDelivery(job, "delivered").get("error").isNull()).isTrue();
        assertThat(api.get("/api/v1/audit?subject=" + id).json().findValuesAsString("action"))
                .containsSubsequence("job.push", "delivery.request", "delivery.confirm-unusable");
        assertThat(service.admin().get("/actuator/prometheus").text())
                .containsPattern("relaxmap_job_verdicts_total\\{verdict=\"unusable\"} [1-9]")
                .containsPattern(
                        "relaxmap_delivery_attempts_total\\{kind=\"destination\",name=\"pacs\",outcome=\"delivered\"} [1-9]")
                .contains("relaxmap_deliveries_pending 0", "relaxmap_deliveries_oldest_age_seconds 0")
                .doesNotContain(PATIENT.patientId());
    }

    @Test
    void aDoubtfulJobWaitsVisiblyUntilItIsSent() throws IOException {
        Path doubtful = Files.copy(scan, folder.resolve(Script.DOUBTFUL_FILE));
        String job = api.start(form(doubtful, "'destinations': ['pacs']"));

        assertThat(api.await(job, "succeeded").get("awaitsReview").asBoolean()).isTrue();
        JsonNode waiting = awaitDelivery(job, "skipped");
        assertThat(waiting.get("error").asString()).contains("judged doubtful", "wait for review");
        assertThat(service.admin().get("/actuator/prometheus").text())
                .contains("relaxmap_deliveries_awaiting_review 1.0");
        api.post(retryPath(job, waiting)).expectProblem(409, "nothing-to-retry");
        assertThat(ARCHIVE.requests).isEmpty();

        send(job, "'destinations': ['pacs']").expect(202);

        awaitDelivery(job, "delivered");
        assertThat(api.get(job).json().get("awaitsReview").asBoolean()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                                   | S-1    | ACC-1
            {'patient': {'replacesHeader': true, 'id': 'S-1', 'name': 'Roe^Jo'}} | S-1    | ACC-1
            {'patient': {'replacesHeader': true, 'id': 'S-2', 'name': 'Doe^Al'}} | S-2    |
            {'patient': null, 'subject': null}                                   | P-4711 |
            {'patient': {'id': 'P-4711'}, 'study': {'accessionNumber': 'ACC-2'}} | P-4711 | ACC-2
            """)
    void aJobThatIsRunAgainForAnotherPatientLeavesTheFormerOnesStudyBehind(
            String changes, String id, String accession) {
        String first = api.start(new Script().form().options("""
                {"patient": {"replacesHeader": true, "id": "S-1", "name": "Roe^Jane"}, "subject": "01",
                 "study": {"accessionNumber": "ACC-1"}}"""));

        Reply again = api.postJson(first + "/rerun", "{\"options\": " + changes.replace('\'', '"') + "}");

        JsonNode whose =
                api.get(again.expect(202).header("Location") + "/patient").json();
        assertThat(whose.at("/patient/id").asString()).isEqualTo(id);
        assertThat(whose.at("/study/accessionNumber").stringValue(null)).isEqualTo(accession);
        assertThat(again.json().get("options").has("subject")).isEqualTo(id.equals("S-1"));
    }

    @Test
    void anInspectionNamesThePatientOnlyWhenAsked() throws IOException {
        String body = "{\"kspace\": \"" + api.upload("scan.h5", Files.readAllBytes(scan)) + "\"}";

        assertThat(api.postJson("/api/v1/inspections", body).expect(200).text()).doesNotContain(PATIENT.patientId());
        assertThat(api.postJson("/api/v1/inspections?showPatient=true", body)
                        .json()
                        .at("/patient/id")
                        .asString())
                .isEqualTo(PATIENT.patientId());
    }

    private static Reply send(String job, String fields) {
        return api.postJson(job + "/deliveries", "{" + fields.replace('\'', '"') + "}");
    }

    @Test
    void aJobIsSentAfterReviewAndSentAgain() {
        String job = api.start(form(scan, "'dicomFormat': 'parametric-map'"));
        api.await(job, "succeeded");
        assertThat(send(job, "'destinations': ['pacs', '<b>; --']").expectProblem(400, "bad-request"))
                .contains("\"<b>; --\"", "You may use: pacs.");
        send(job, "'destinations': []").expectProblem(400, "bad-request");
        assertThat(api.get(job).json().get("deliveries")).isEmpty();

        send(job, "'destinations': ['PACS', 'pacs']").expect(202);
        awaitDelivery(job, "delivered");
        int once = ARCHIVE.requests.size();
        send(job, "'destinations': ['pacs']").expect(202);
        awaitDelivery(job, "delivered");

        assertThat(ARCHIVE.requests)
                .hasSize(2 * once)
                .allMatch(request -> request.body().contains(PATIENT.patientId()));
        assertThat(api.get(job).json().get("deliveries")).hasSize(1);
        assertThat(api.get(job).json().get("deliveryFailing").asBoolean()).isFalse();

        JsonNode arrival = api.get(job).json().at("/deliveries/0/deliveredAt");
        ARCHIVE.answer(403, "");
        send(job, "'destinations': ['pacs']").expect(202);
        assertThat(awaitDelivery(job, "failed").get("deliveredAt").asString()).isEqualTo(arrival.asString());
    }

    @Test
    void aClientSeesAndUsesOnlyTheNamesThatAreOpenToIt() {
        Api stranger = service.newClient();

        assertThat(api.get("/api/v1/destinations").text())
                .isEqualTo("{\"items\":[{\"name\":\"pacs\",\"kind\":\"stow-rs\"}],\"webhooks\":[\"done\"]}");
        assertThat(stranger.get("/api/v1/destinations").json().get("items")).isEmpty();
        stranger.postJson(stranger.start(new Script().form()) + "/deliveries", "{\"destinations\": [\"pacs\"]}")
                .expectProblem(400, "bad-request");
    }

    @Test
    void patientDetailsThatAreNotKeptStayOutOfTheDatabaseAndGoWithTheRawData() {
        String first = api.start(new Script().form().text("label", "trial").options("""
                {"patient": {"replacesHeader": true, "id": "S-99", "name": "Roe^Jane"}}"""));
        String job = api.post(first + "/rerun").expect(202).header("Location");
        JsonNode done = api.await(job, "succeeded");
        UUID id = UUID.fromString(done.get("id").asString());
        JdbcClient sql = service.bean(JdbcClient.class);

        assertThat(done.toString()
                        + sql.sql("select job::text from job union all select term from job_term")
                                .query(String.class)
                                .list())
                .doesNotContainIgnoringCase("S-99", "Jane", "Müller", "P-4711");
        assertThat(service.dataFolder().resolve("files/" + JobKeys.inputs(id) + "identity"))
                .content()
                .contains("S-99");
        api.postJson("/api/v1/jobs/search", "{\"patientId\": \"S-99\"}").expectProblem(409, "patient-details-not-kept");
        assertThat(api.postJson("/api/v1/jobs/search", "{\"label\": \"trial\"}")
                        .json()
                        .get("items"))
                .hasSize(2);

        sql.sql("update job set inputs_erased = true where id = ?").param(id).update();
        assertThat(send(job, "'destinations': ['pacs']").expectProblem(422, "bad-input"))
                .contains("no patient ID");
    }

    @Test
    void whatMayNotBePushedIsRefusedAtSubmission(@TempDir Path other) {
        Path nameless = PatientScan.write(other.resolve(Script.GOOD_FILE), Identity.UNKNOWN);
        assertThat(badInput(nameless, "'destinations': ['pacs']")).contains("patient.id");
        assertThat(badInput(scan, "'destinations': ['pacs'], 'patient': {'id': 'other'}"))
                .contains("replacesHeader");
        assertThat(badOptions(api, "'destinations': ['" + ARCHIVE.url("/web") + "']"))
                .contains("cannot give an address");
        assertThat(badOptions(api, "'webhooks': ['pacs']")).contains("You may use: done.");
        Api stranger = service.newClient();
        assertThat(badOptions(stranger, "'destinations': ['pacs']"))
                .isEqualTo(badOptions(stranger, "'destinations': ['none']").replace("none", "pacs"));
        assertThat(ARCHIVE.requests).isEmpty();

        awaitDelivery(api.start(form(nameless, "'destinations': ['pacs'], 'patient': {'id': 'S-17'}")), "delivered");
        assertThat(ARCHIVE.requests)
                .hasSize(5)
                .allMatch(request -> request.body().contains("S-17"));
    }

    private static String badOptions(Api client, String options) {
        return client.submit(form(scan, options)).expectProblem(400, "bad-options");
    }

    private static String badInput(Path kspace, String options) {
        return api.submit(form(kspace, options)).expectProblem(422, "bad-input");
    }

    @Test
    void aWebhookIsRepeatedUnderOneIdUntilItIsTakenAndNamesNoPatient() throws Exception {
        HOOK.answer(exchange -> RecordingServer.reply(exchange, HOOK.requests.size() < 2 ? 500 : 204, ""));
        String job =
                api.start(new Script().form().options("{\"webhooks\": [\"done\"], \"patient\": {\"id\": \"P-4711\"}}"));
        assertThat(awaitDelivery(job, "delivered").get("attempts").asInt()).isEqualTo(2);

        JsonNode done = api.get(job).json();
        assertThat(HOOK.requests).hasSize(2);
        for (RecordingServer.Request request : HOOK.requests) {
            WebhookTest.verify(request, WebhookTest.SECRET);
            assertThat(request.headers().getFirst("webhook-id"))
                    .isEqualTo("msg_" + done.at("/deliveries/0/id").asString());
            assertThat(request.body()).isEqualTo("""
                    {"type":"job.succeeded","timestamp":"%s","data":{"id":"%s","state":"succeeded","href":"%s",\
                    "quality":{"verdict":"good"}}}""".formatted(
                            Instant.parse(done.get("finishedAt").asString()),
                            done.get("id").asString(),
                            job));
        }
    }

    @Test
    void aFailedAndACancelledJobAreAnnouncedToo() {
        Script failing = new Script().endingWith(() -> {
            throw new BadInputException("It is damaged.");
        });
        awaitDelivery(api.start(failing.form().options("{\"webhooks\": [\"done\"]}")), "delivered");
        String held = api.start(new Script().held().form().options("{\"webhooks\": [\"done\"]}"));
        api.get(held + "/exports/dicom.zip").expectProblem(404, "not-found");
        api.post(held + "/cancel");
        awaitDelivery(held, "delivered");
        assertThat(HOOK.requests)
                .extracting(request ->
                        JsonMapper.shared().readTree(request.body()).get("type").asString())
                .containsExactly("job.failed", "job.cancelled");
    }

    @Test
    void aCancelledJobIsNotPushed() {
        Script ahead = new Script().held();
        api.await(api.start(ahead.form()), "running");
        String job = api.start(form(scan, "'destinations': ['pacs']"));
        api.post(job + "/cancel").expect(200);
        ahead.release();
        api.post(retryPath(job, awaitDelivery(job, "skipped"))).expectProblem(409, "nothing-to-retry");
        send(job, "'destinations': ['pacs']").expectProblem(409, "job-not-succeeded");
        assertThat(ARCHIVE.requests).isEmpty();
    }

    @Test
    void aDeliveryIsGivenUpInTheEndAndErasedWithItsJob() {
        HOOK.answer(500, "");
        String job = api.start(new Script().form().options("{\"webhooks\": [\"done\"]}"));
        UUID id = UUID.fromString(awaitDelivery(job, "pending").get("id").asString());
        JdbcClient sql = service.bean(JdbcClient.class);
        sql.sql("update delivery set queued_at = now() - interval '4 days' where id = ?")
                .param(id)
                .update();
        assertThat(awaitDelivery(job, "failed").get("error").asString()).contains("HTTP 500");

        api.delete(job).expect(204);
        assertThat(sql.sql("select count(*) from delivery where id = ?")
                        .param(id)
                        .query(Integer.class)
                        .single())
                .isZero();
    }
}
