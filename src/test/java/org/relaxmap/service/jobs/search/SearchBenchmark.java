package org.relaxmap.service.jobs.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.TestService;
import org.relaxmap.simulation.TinyScan;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.json.JsonMapper;

/** One client searches 100,000 jobs of its own, stored as a version without searching left them. CONTRIBUTING.md gives the command. */
class SearchBenchmark {
    private static final int JOBS = 100_000;
    private static final int REPEATS = 11;
    private static final double MAX_MEDIAN_MS = 250;

    /** Each patient has four jobs, a tenth of the patients share a family name, and a job is submitted every 20 minutes. */
    private static final String COPIES = """
            insert into job (id, client, state, priority, due_at, attempt, attempts_used, memory_bytes, stored_bytes,
                options, inputs, inputs_erased, stage, iteration, fraction, convergence, warnings, results,
                earlier_events, quality, created_at, started_at, finished_at, verdict, label, identity)
            select gen_random_uuid(), client, state, priority, due_at, attempt, attempts_used, memory_bytes, stored_bytes,
                options, inputs, inputs_erased, stage, iteration, fraction, convergence, warnings, results,
                earlier_events, quality, timestamptz '2020-01-01Z' + n * interval '20 minutes', started_at, finished_at,
                case when n % 100 = 0 then 'UNUSABLE' else 'GOOD' end,
                case when n <= 5000 then 'pilot ' else 'trial ' end || n,
                json_build_object('patientId', 'P' || patient, 'accessionNumber', 'A' || n,
                    'studyDate', to_char(date '2020-01-01' + n / 72, 'YYYYMMDD'), 'patientName',
                    case when patient % 10 = 0 then 'Smith' else left(letters, 8) end || '^' || right(letters, 6))::text
            from job, generate_series(1, ?) n, lateral (select n % 25000 as patient) p,
                lateral (select translate(md5(patient::text), '0123456789', 'ghijklmnop') as letters) l
            order by n""";

    @Test
    void searchesStayQuick(@TempDir Path folder) throws Exception {
        try (TestService service = TestService.start(Map.of())) {
            Api api = service.newClient();
            Form scan =
                    new Form().file("kspace", TinyScan.writeTo(folder).kspace().getFirst());
            api.await(api.start(scan.options("{\"method\": \"lsq\"}")), "succeeded");
            service.bean(JdbcClient.class).sql(COPIES).param(JOBS).update();
            service.bean(JdbcClient.class).sql("analyze job").update();

            System.out.printf("Indexing took %.0f s%n", millis(api, "{'patientId': 'P7'}", 4) / 1000);
            Map<String, Double> medians = new LinkedHashMap<>();
            searches()
                    .forEach((search, found) -> medians.put(
                            search,
                            DoubleStream.generate(() -> millis(api, search, found))
                                    .limit(REPEATS)
                                    .sorted()
                                    .toArray()[REPEATS / 2]));
            medians.forEach((search, median) -> System.out.printf("%6.1f ms  %s%n", median, search));
            assertThat(medians.values()).allMatch(median -> median < MAX_MEDIAN_MS);
        }
    }

    /** With how many jobs the first page must hold. */
    private static Map<String, Integer> searches() {
        Map<String, Integer> searches = new LinkedHashMap<>();
        searches.put("{}", 50);
        searches.put("{'patientId': 'P7'}", 4);
        searches.put("{'accessionNumber': 'A7'}", 1);
        searches.put("{'patientName': 'nobody'}", 0);
        searches.put("{'patientName': 'smith'}", 50);
        searches.put("{'patientName': 'a'}", 50);
        searches.put("{'patientName': 'smith', 'cursor': '1000'}", 50);
        searches.put("{'label': 'pilot'}", 50);
        searches.put("{'label': 'trial 9000'}", 1);
        searches.put("{'label': 'trial pilot'}", 0);
        searches.put("{'label': 'trial', 'state': 'failed'}", 0);
        searches.put("{'verdict': 'unusable'}", 50);
        searches.put("{'from': '2020-02-01', 'to': '2020-02-01'}", 50);
        searches.put("{'to': '2020-06-30'}", 50);
        searches.put("{'studyFrom': '2020-02-01', 'studyTo': '2020-02-01'}", 50);
        searches.put("{'studyTo': '2020-06-30'}", 50);
        searches.put("{'studyFrom': '2020-01-01'}", 50);
        searches.put("{'label': 'trial', 'studyTo': '2020-06-30'}", 50);
        return searches;
    }

    private static double millis(Api api, String search, int found) {
        var request = api.request("/api/v1/jobs/search", "Content-Type", "application/json")
                .timeout(Duration.ofMinutes(20))
                .POST(BodyPublishers.ofString(search.replace('\'', '"')));
        long start = System.nanoTime();
        byte[] answer = Api.exchange(request, BodyHandlers.ofByteArray()).body();
        double millis = (System.nanoTime() - start) / 1e6;
        assertThat(JsonMapper.shared().readTree(answer).required("items"))
                .as(search)
                .hasSize(found);
        return millis;
    }
}
