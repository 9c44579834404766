package org.relaxmap.service.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.pipeline.Options;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.relaxmap.service.jobs.JobKeys;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.storage.Storage;
import org.springframework.test.util.ReflectionTestUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SubmissionTest {
    private static final String JOBS = "/api/v1/jobs";

    private final TestService service = TestService.shared();
    private final Api api = service.newClient();

    @Test
    void optionsMayBeAFieldOrAFileAndComeFirstOrLast() {
        byte[] saved = "\uFEFF{\r\n\"method\": \"l1\"\r\n}".getBytes(UTF_8);
        Form asFile = new Form().file("options", "options.json", saved).file("kspace", "a.h5", new Script().bytes());
        Form asField = new Script().form().options("{\"method\":\"l1\"}");

        for (Form form : List.of(asFile, asField)) {
            assertThat(api.submit(form).expect(202).json().at("/options/method").asString())
                    .isEqualTo("l1");
        }
        assertThat(api.submit(new Script().form()).json().at("/options/method").asString())
                .isEqualTo("amp-pe");
    }

    @Test
    void theContractListsEveryOption() {
        List<Object> known = new ArrayList<>((List<?>) ReflectionTestUtils.getField(Options.class, "NAMES"));
        Schema<?> described = new OpenAPIV3Parser()
                .read("openapi.yaml")
                .getComponents()
                .getSchemas()
                .get("Options");

        assertThat(known).containsExactlyInAnyOrderElementsOf(namesIn(described).toList());
    }

    /** A member of an option follows its name and a dot. */
    private static Stream<String> namesIn(Schema<?> schema) {
        if (schema.getOneOf() != null) {
            return schema.getOneOf().stream().flatMap(choice -> namesIn((Schema<?>) choice));
        }
        return schema.getProperties() == null
                ? Stream.empty()
                : schema.getProperties().keySet().stream()
                        .flatMap(name -> Stream.concat(
                                Stream.of(name),
                                namesIn((Schema<?>) schema.getProperties().get(name))
                                        .map(member -> name + "." + member)));
    }

    @Test
    void filesKeepTheirRolesAndNamesButNoFolders() {
        Form form = new Form()
                .file("kspace", "../../Jörg <b>.h5", new Script().bytes())
                .file("kspace", "C:\\scans\\second.h5", new byte[7])
                .file("doubleAngle", "60.nii", new byte[1])
                .file("doubleAngle", "120.nii", new byte[2])
                .text("pulse", "1 2 1");

        JsonNode inputs = api.submit(form).expect(202).json().get("inputs");

        assertThat(inputs.findValuesAsString("name"))
                .containsExactly("Jörg <b>.h5", "second.h5", "60.nii", "120.nii", "pulse-1");
        assertThat(inputs.findValuesAsString("role"))
                .containsExactly("kspace", "kspace", "doubleAngle", "doubleAngle", "pulse");
        assertThat(inputs.findValuesAsString("size")).containsExactly("43", "7", "1", "2", "5");
    }

    @Test
    void aRefusalNamesItsCauseAndKeepsNothing() throws IOException {
        byte[] marked = new byte[12_345];
        Supplier<Form> form = () -> new Form().file("kspace", "notes.txt", marked);

        assertThat(api.submit(form.get()).expectProblem(422, "bad-input")).contains("notes.txt");
        assertThat(api.submit(form.get().options("{\"metod\": 1}")).expectProblem(400, "bad-options"))
                .contains("metod");
        assertThat(api.submit(form.get().options("{}").options("{}")).expectProblem(400, "bad-request"))
                .contains("one 'options'");
        assertThat(api.submit(form.get().text("scan", "")).expectProblem(400, "bad-request"))
                .contains("'scan'");
        assertThat(api.submit(form.get().text("priority", "101")).expectProblem(400, "bad-request"))
                .contains("'priority'");
        assertThat(api.submit(form.get().text("pulse", "").text("pulse", "")).expectProblem(422, "bad-input"))
                .contains("one 'pulse'");
        assertThat(api.submit(new Form().options("{}")).expectProblem(400, "bad-request"))
                .contains("'kspace'");
        byte[] whole = form.get().text("b1", "x".repeat(100)).bytes();
        api.send("POST", JOBS, Arrays.copyOf(whole, whole.length - 50), "Content-Type", Form.CONTENT_TYPE)
                .expectProblem(400, "bad-request");
        api.send("POST", JOBS, whole, "Content-Type", "multipart/form-data").expectProblem(400, "bad-request");
        Form crowd = form.get();
        IntStream.range(0, 512).forEach(_ -> crowd.text("kspace", ""));
        assertThat(api.submit(crowd).expectProblem(413, "too-large")).contains("512 'kspace' files");

        assertThat(api.get(JOBS).json().get("items")).isEmpty();
        try (Stream<Storage.Entry> stored = service.bean(Storage.class).list(JobKeys.ROOT)) {
            assertThat(stored).noneMatch(file -> file.size() == marked.length);
        }
    }

    @Test
    void oneUploadServesSeveralJobsAndTheyOutliveIt() {
        String upload = api.upload("head.h5", new Script().bytes());
        List<String> jobs = Stream.of("lsq", "joint")
                .map(method -> api.postJson(
                        JOBS, "{\"kspace\": [\"%s\"], \"options\": {\"method\": \"%s\"}}".formatted(upload, method)))
                .map(reply -> reply.expect(202).header("Location"))
                .toList();
        api.send("DELETE", "/api/v1/uploads/" + upload, new byte[0], "Tus-Resumable", "1.0.0")
                .expect(204);
        api.delete(jobs.getFirst()).expect(204);

        JsonNode second = api.await(jobs.getLast(), "succeeded");
        assertThat(second.at("/options/method").asString()).isEqualTo("joint");
        assertThat(second.at("/inputs/0/name").asString()).isEqualTo("head.h5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"kspace": ["scan.h5"]}        | 'kspace' must hold upload ids
            {"kspace": [null]}             | 'kspace' must hold upload ids
            {"b1": ""}                     | 'b1' must hold upload ids
            {"pulse": [[]]}                | 'pulse' must hold upload ids
            {"priority": "5"}              | 'priority' must be a whole number
            {"priority": 99999999999}      | 'priority' must be a whole number
            {"lable": null}                | Unknown field 'lable'
            {"kspase": []}                 | Unknown field 'kspase'
            {"kspace": [], "kspace": []}   | Duplicate
            {"kspace": [}                  | line 1, column 13
            {} {}                          | not valid JSON
            []                             | must be a JSON object
            {"label": 7}                   | 'label' must be text
            {"label": "a\\u0000b"}          | 'label' must be one line
            {"priority": 1.5}              | 'priority' must be a whole number
            {"options": "joint"}           | 'options' must be an object
            {"options": {"metod": null}}   | metod
            {}                             | at least one 'kspace'
            """)
    void aBadJsonBodyIsRefusedWithItsCause(String body, String cause) {
        assertThat(api.postJson(JOBS, body).expect(400).json().get("detail").asString())
                .contains(cause);
    }

    @Test
    void jsonPastItsLimitsIsRefused() {
        assertThat(api.postJson(JOBS, "[".repeat(50_000)).expectProblem(400, "bad-request"))
                .contains("nested");
        api.postJson(JOBS, " ".repeat(200_000)).expectProblem(413, "too-large");
    }

    @Test
    void aJobRunsAgainWithChangedOptionsAndFilesOfItsOwn() {
        String first = api.start(new Script()
                .form()
                .options("{\"method\": \"lsq\", \"saveImages\": true, \"maxIterations\": 5, \"destinations\": []}")
                .text("priority", "7"));

        String second = api.postJson(
                        first + "/rerun", "{\"options\": {\"method\": \"joint\", \"maxIterations\": null}}")
                .expect(202)
                .header("Location");
        api.delete(first).expect(204);

        JsonNode job = api.await(api.post(second + "/rerun").expect(202).header("Location"), "succeeded");
        assertThat(job.get("options").toString()).isEqualTo("{\"method\":\"joint\",\"saveImages\":true}");
        assertThat(job.get("priority").asInt()).isEqualTo(7);
    }

    @Test
    void aJobRunsAgainWithAnyOptionOrItsLabelChanged() {
        String first = api.start(
                new Script().form().text("label", "\uFEFF visit 1\r\n").options("""
                {"corrections": false, "study": {"id": "1"}}"""));
        String changes = """
                {"corrections":{"motion":false},"study":{"id":"2"},"method":"joint","savePhase":true}""";

        JsonNode changed = api.postJson(first + "/rerun", "{\"options\": " + changes + "}")
                .expect(202)
                .json();

        assertThat(changed.get("options")).isEqualTo(JsonMapper.shared().readTree(changes));
        assertThat(changed.at("/study/id").asString()).isEqualTo("2");
        assertThat(changed.get("label").asString()).isEqualTo("visit 1");
        assertThat(api.postJson(first + "/rerun", "{\"label\": null}", "Idempotency-Key", "k")
                        .json()
                        .get("label")
                        .isNull())
                .isTrue();
        api.postJson(first + "/rerun", "{\"label\": \"visit 2\"}", "Idempotency-Key", "k")
                .expectProblem(422, "idempotency-key-reused");
        api.submit(new Script().form().text("label", "x".repeat(201))).expectProblem(400, "bad-request");
        api.submit(new Script().form().file("label", "latin-1.txt", new byte[] {'J', (byte) 0xF6}))
                .expectProblem(400, "bad-request");
    }

    @Test
    void aRepeatedIdempotencyKeyGivesTheFirstJobOrIsRefused() {
        Script script = new Script();
        String job = api.submit(
                        script.form().options("{\"method\":\"l1\",\"saveImages\":true}"), "Idempotency-Key", "\"k\"")
                .expect(202)
                .header("Location");

        Form same = new Form()
                .options("{ \"saveImages\": true, \"method\": \"l1\" }")
                .file("kspace", "scan.h5", script.bytes());
        assertThat(api.submit(same, "Idempotency-Key", "k").expect(202).header("Location"))
                .isEqualTo(job);
        api.submit(script.form(), "Idempotency-Key", "k").expectProblem(422, "idempotency-key-reused");
        api.submit(new Script().form().options("{\"method\":\"l1\",\"saveImages\":true}"), "Idempotency-Key", "k")
                .expectProblem(422, "idempotency-key-reused");
        api.submit(same, "Idempotency-Key", "\"\"").expectProblem(400, "bad-request");

        assertThat(api.get(JOBS).json().get("items")).hasSize(1);
        assertThat(service.newClient()
                        .submit(same, "Idempotency-Key", "k")
                        .expect(202)
                        .header("Location"))
                .isNotEqualTo(job);
    }

    @Test
    void aRepeatIsRecognisedAfterItsUploadHasGone() {
        String upload = api.upload("scan.h5", new Script().bytes());
        String body = "{\"kspace\": \"" + upload + "\"}";
        String job =
                api.postJson(JOBS, body, "Idempotency-Key", "k").expect(202).header("Location");
        api.send("DELETE", "/api/v1/uploads/" + upload, new byte[0], "Tus-Resumable", "1.0.0")
                .expect(204);

        assertThat(api.postJson(JOBS, body, "Idempotency-Key", "k").expect(202).header("Location"))
                .isEqualTo(job);
    }

    @Test
    void aKeyIsBusyWhileItsRequestRunsAndFreeIfThatFails() {
        Form form = new Script().form();

        assertThatThrownBy(() -> service.bean(Submissions.class).submit(new Client(api.name()), "k", _ -> {
                    Reply meanwhile = api.submit(form, "Idempotency-Key", "k");
                    meanwhile.expectProblem(409, "idempotency-key-in-use");
                    assertThat(meanwhile.header("Retry-After")).isEqualTo("5");
                    throw new IOException("The connection broke");
                }))
                .isInstanceOf(IOException.class);

        api.submit(form, "Idempotency-Key", "k").expect(202);
    }
}
