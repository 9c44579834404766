package org.relaxmap.service.jobs.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SearchTest {
    private static final String SEARCH = "/api/v1/jobs/search";
    private static final TestService SERVICE = TestService.shared();
    private static final Api API = SERVICE.newClient();

    private static JsonNode first;
    private static JsonNode last;

    @BeforeAll
    static void submitThreeJobs() {
        first = run(new Script().form().text("label", "visit 1").options("""
                {"study": {"accessionNumber": "A-1", "date": "2025-03-01", "time": "14:30:05"}}"""));
        run(new Script().form().text("label", "visit 12").options("""
                {"patient": {"replacesHeader": true, "id": "P-47", "name": "O'Groß^Søren=山田^太郎"},
                 "study": {"instanceUid": "1.2.3"}}"""));
        last = run(new Form()
                .file("kspace", Script.UNUSABLE_FILE, new Script().bytes())
                .text("label", "again"));
    }

    private static JsonNode run(Form form) {
        return API.await(API.start(form), "succeeded");
    }

    private static JsonNode search(Api api, Map<String, Object> fields) {
        return api.postJson(SEARCH, JsonMapper.shared().writeValueAsString(fields))
                .expect(200)
                .json();
    }

    private static List<String> labels(Api api, Map<String, Object> fields) {
        return search(api, fields).findValuesAsString("label");
    }

    @Test
    void aJobShowsThePatientAndStudyOfItsHeaderAndOptions() {
        assertThat(first.get("patient").toString())
                .isEqualTo("{\"id\":\"P-4711\",\"name\":\"Müller^Jörg\",\"birthDate\":null,\"sex\":null}");
        assertThat(first.get("study").toString())
                .contains("\"date\":\"2025-03-01\",\"time\":\"14:30:05\"", "\"accessionNumber\":\"A-1\"");
        assertThat(labels(
                        API,
                        Map.of(
                                "studyInstanceUid",
                                first.at("/study/instanceUid").asString())))
                .containsExactly("visit 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            patientId        | P-4711              | again, visit 1
            patientId        | ` P-47 `            | visit 12
            patientId        | p47                 | visit 12
            patientId        | P-4                 | ``
            patientId        | P-47%               | ``
            patientName      | Müller^Jörg         | again, visit 1
            patientName      | jorg, MULL          | again, visit 1
            patientName      | Mu\u0308ller        | again, visit 1
            patientName      | ogross soren        | visit 12
            patientName      | 山田太郎            | visit 12
            patientName      | 山田太郎 o s müller | ``
            patientName      | *                   | ``
            accessionNumber  | A-1                 | visit 1
            studyInstanceUid | 1.2.3               | visit 12
            label            | Visit               | visit 12, visit 1
            label            | visit 1             | visit 1
            label            | müller              | ``
            studyFrom        | 2025-03-01          | visit 1
            studyFrom        | 2025-03-02          | ``
            studyTo          | 2025-03-01          | visit 1
            studyTo          | 2025-02-28          | ``
            verdict          | unusable            | again
            verdict          | good                | visit 12, visit 1
            state            | failed              | ``
            """)
    void findsWhatMatchesNewestFirst(String field, String text, String found) {
        assertThat(String.join(", ", labels(API, Map.of(field, text)))).isEqualTo(found);
    }

    @Test
    void everyFieldMustMatchAndPagesFollowEachOther() {
        assertThat(labels(API, Map.of("patientId", "P-4711", "verdict", "good")))
                .containsExactly("visit 1");
        JsonNode page = search(API, Map.of("patientId", "P-4711", "limit", 1));
        String cursor = page.get("nextCursor").asString();

        assertThat(page.get("items")).containsExactly(last);
        assertThat(labels(API, Map.of("patientId", "P-4711", "cursor", cursor))).containsExactly("visit 1");
        assertThat(API.postJson(SEARCH + "?limit=1&cursor=" + cursor, "{}")
                        .json()
                        .findValuesAsString("label"))
                .containsExactly("visit 12");
    }

    @Test
    void aPageCanBeHadAgainAfterAJobHasArrived() {
        Api api = SERVICE.newClient();
        api.start(new Script().form().text("label", "earlier"));
        String start = search(api, Map.of()).get("startCursor").asString();
        api.start(new Script().form().text("label", "later"));

        assertThat(labels(api, Map.of("cursor", start))).containsExactly("earlier");
    }

    @Test
    void aJobWithTheTermsOfAnEarlierReleaseIsIndexedAnew() {
        Api api = SERVICE.newClient();
        api.await(
                api.start(new Script()
                        .form()
                        .text("label", "O'Brien")
                        .options("{\"study\": {\"date\": \"2024-02-29\"}}")),
                "succeeded");
        SERVICE.bean(JdbcClient.class).sql("""
                delete from job_term where client = '%1$s';
                update job set search_level = 2 where client = '%1$s';
                insert into job_term select seq, client, unnest(array['iP-4711', 'lOBRIEN']) from job where client = '%1$s'
                """.formatted(api.name())).update();

        assertThat(labels(api, Map.of("studyTo", "2024-02-29"))).containsExactly("O'Brien");
        assertThat(labels(api, Map.of("label", "brien", "patientId", "p4711"))).containsExactly("O'Brien");
    }

    @Test
    void bothEndsOfAPeriodCountAndADayIsWhole() {
        String time = first.get("createdAt").asString();
        LocalDate day = LocalDate.parse(time.substring(0, 10));

        assertThat(labels(API, Map.of("from", time, "to", time))).containsExactly("visit 1");
        assertThat(labels(API, Map.of("from", day.toString(), "to", day.toString())))
                .contains("visit 1");
        assertThat(labels(API, Map.of("to", day.minusDays(1).toString()))).isEmpty();
    }

    @Test
    void theVerdictComesWithItsFindingsOnTheJobAndItsLastEvent() {
        String quality = """
                {"verdict":"unusable","findings":[{"kind":"restless","severity":"unusable","detail":"Scan again.",\
                "corrected":false,"figures":{"shiftMm":7.5}}]}""";

        assertThat(last.get("quality").toString()).isEqualTo(quality);
        assertThat(API.get("/api/v1/jobs/" + last.get("id").asString() + "/events")
                        .text())
                .contains(quality);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"patientID": "P-47"}                        | 'patientID'
            {"patientId": " "}                           | 'patientId' must have 1 to
            {"patientId": null}                          | 'patientId' must have 1 to
            {"patientId": 47}                            | 'patientId' must be text
            {"label": "a\\u0000"}                        | control characters
            {"verdict": "bad"}                           | good, doubtful, unusable
            {"from": "01/03/2025"}                       | 'from' must be a day
            {"to": "2025-03-01T14:30"}                   | with its offset
            {"from": "2025-03-02", "to": "2025-03-01"}   | later than
            {"from": "2026-11-31"}                       | 'from' must be a day
            {"studyFrom": "2026-11-31"}                  | 'studyFrom' must be a day
            {"studyTo": "+12026-11-30"}                  | 'studyTo' must be a day
            {"studyFrom": "2025-03-02", "studyTo": "2025-03-01"} | later than
            {"cursor": "x"}                              | 'nextCursor'
            """)
    void aFilterThatCannotBeAppliedIsRefused(String body, String cause) {
        assertThat(API.postJson(SEARCH, body).expectProblem(400, "bad-request")).contains(cause);
    }

    @Test
    void aBodySentAsAFormIsRefusedRatherThanLost() {
        API.send(
                        "POST",
                        SEARCH,
                        "{\"patientId\": \"P-47\"}".getBytes(UTF_8),
                        "Content-Type",
                        "application/x-www-form-urlencoded")
                .expectProblem(415, "unsupported-media-type");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'; drop table job; --", "%_", "<img src=x onerror=alert(1)>", "{a,\"b\"} \\ :c ?", "🧠"})
    void textStaysTextAndIsErasedWithItsJob(String label) {
        Api api = SERVICE.newClient();
        JsonNode job =
                api.submit(new Script().form().text("label", label)).expect(202).json();
        api.start(new Script().form().text("label", "other"));

        assertThat(labels(api, Map.of("label", label))).containsExactly(label);
        assertThat(labels(API, Map.of("label", label))).isEmpty();
        assertThat(api.get("/api/v1/audit").json().findValuesAsString("subject"))
                .allMatch(id -> id.matches("[-0-9a-f]{36}"));

        api.delete("/api/v1/jobs/" + job.get("id").asString()).expect(204);
        assertThat(SERVICE.bean(JdbcClient.class)
                        .sql("select count(distinct job_seq) from job_term where client = ?")
                        .param(api.name())
                        .query(Integer.class)
                        .single())
                .isOne();
    }

    @Test
    void jobsThatAnOlderProcessSavesAfterTheStartAreFoundToo() {
        Api api = SERVICE.newClient();
        api.await(api.start(new Script().form().text("label", "old")), "succeeded");
        JdbcClient sql = SERVICE.bean(JdbcClient.class);
        // More than are indexed in one batch.
        sql.sql("""
                insert into job overriding user value
                select twin.* from job, generate_series(1, 250) n, jsonb_populate_record(job,
                    jsonb_build_object('id', md5(job.id::text || n), 'label', 'old ' || n, 'search_level', 0)) twin
                where job.client = ?""").param(api.name()).update();

        assertThat(labels(api, Map.of("patientId", "P-4711", "label", "1"))).containsExactly("old 1");
        assertThat(labels(api, Map.of("patientId", "P-4711", "label", "250"))).containsExactly("old 250");
        sql.sql("delete from job where client = ? and label <> 'old'")
                .param(api.name())
                .update();
    }
}
