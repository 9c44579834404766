package org.relaxmap.service.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.Convergence;
import org.relaxmap.engine.Iteration;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.service.Api;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.relaxmap.service.storage.Storage;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** An installation with no worker, so that each test can play the workers' parts in the order that it needs. */
class AttemptsTest {
    private static final Outcome OUTCOME = new Outcome(
            List.of(),
            new Convergence(true, 0, 1, "Done."),
            List.of(),
            Map.of(),
            null,
            Identity.UNKNOWN,
            List.of(),
            List.of());
    private static final Progress HALF = new Progress("iterating", 0, 0.5, null);

    private static TestService service;

    private final Api api = service.newClient();
    private final Attempts attempts = service.bean(Attempts.class);
    private final ProgressLog progressLog = service.bean(ProgressLog.class);
    private final Script script = new Script().held();
    private final String job = api.start(script.form());
    private final String id = job.substring(job.lastIndexOf('/') + 1);

    @BeforeAll
    static void start() {
        service = TestService.start(Map.of("relaxmap.roles", "api", "relaxmap.default-method", "joint"));
    }

    @AfterEach
    void deleteTheJob() {
        api.delete(job);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    /** What db-scheduler does when a worker claims the job. */
    private Execution claim() {
        long version = service.bean(JdbcClient.class)
                .sql("update reconstruction_tasks set version = version + 1 where task_instance = ? returning version")
                .param(id)
                .query(Long.class)
                .single();
        return new Execution(
                Instant.now(), new TaskInstance<>(JobQueue.TASK, id), true, "test", null, null, 0, null, version);
    }

    /** Returns what became of the queue's row. */
    private String release(Execution claim) {
        var fate = new AtomicReference<>("untouched");
        attempts.release(claim, new ExecutionOperations<>(null, null, claim) {
            @Override
            public void remove() {
                fate.set("removed");
            }

            @Override
            public void reschedule(ExecutionComplete complete, Instant next) {
                fate.set("due " + next);
            }
        });
        return fate.get();
    }

    private static List<JobResult> results(Attempt attempt) {
        return List.of(
                new JobResult("of-" + attempt.number(), store(attempt.resultPrefix() + "map"), 1, "0".repeat(64)));
    }

    @Test
    void aWorkerThatWakesAfterATakeoverCanChangeNothing() {
        Execution frozenClaim = claim();
        Attempt frozen = attempts.begin(frozenClaim).orElseThrow();
        assertThat(release(frozenClaim))
                .isEqualTo("due " + api.get(job).json().get("createdAt").asString());
        Attempt successor = attempts.begin(claim()).orElseThrow();
        String before = api.get(job).text();

        assertThat(progressLog.record(frozen, HALF, List.of(new Iteration(1, "stale", 0, 0, 0, List.of()))))
                .isFalse();
        assertThat(attempts.succeed(frozen, OUTCOME, results(frozen))).isFalse();
        attempts.fail(frozen, Failure.DIVERGED.because("Stale."));
        attempts.handBack(frozen);
        assertThat(release(frozenClaim)).isEqualTo("untouched");

        assertThat(api.get(job).text()).isEqualTo(before);
        assertThat(api.get(job + "/iterations").json()).isEmpty();
        assertThat(progressLog.record(successor, HALF, List.of())).isTrue();
        assertThat(attempts.succeed(successor, OUTCOME, results(successor))).isTrue();
        assertThat(attempts.succeed(frozen, OUTCOME, results(frozen))).isFalse();
        assertThat(api.get(job).json().get("results").findValuesAsString("name"))
                .containsExactly("of-2");
    }

    @Test
    void aClaimThatWasTakenOverCannotBeginAnAttempt() {
        Execution stale = claim();
        Execution current = claim();

        assertThat(attempts.begin(stale)).isEmpty();
        assertThat(attempts.begin(current)).isPresent();
    }

    @Test
    void aWorkerThatMissedItsCommitsAnswerLearnsThatItPublished() {
        Attempt attempt = attempts.begin(claim()).orElseThrow();
        attempts.succeed(attempt, OUTCOME, results(attempt));
        String before = api.get(job).text();

        assertThat(attempts.succeed(attempt, OUTCOME, results(attempt))).isTrue();
        assertThat(api.get(job).text()).isEqualTo(before);
    }

    @Test
    void theThirdDeathFailsTheJobAndHandingBackCountsForNothing() {
        List<String> fates = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            attempts.handBack(attempts.begin(claim()).orElseThrow());
            Execution dying = claim();
            assertThat(attempts.begin(dying)).isPresent();
            fates.add(release(dying).split(" ", -1)[0]);
        }

        assertThat(fates).containsExactly("due", "due", "removed");
        JsonNode failed = api.await(job, "failed");
        assertThat(failed.get("attempts").asInt()).isEqualTo(3);
        assertThat(failed.at("/error/type").asString()).endsWith(":too-many-attempts");
    }

    @Test
    void aWorkerServesNoApiAndHandsItsJobBackWhenItStops() {
        try (TestService worker = service.sibling(Map.of("relaxmap.roles", "worker"))) {
            JsonNode running =
                    api.await(job, json -> json.at("/progress/iteration").asInt() == 2);
            assertThat(running.at("/options/method").asString()).isEqualTo("joint");
            api.at(worker.address()).get(job).expectProblem(404, "not-found");
            api.at(worker.address())
                    .withKey(null)
                    .get("/actuator/health/readiness")
                    .expect(200);
        }

        JsonNode waiting = api.get(job).json();
        assertThat(waiting.get("state").asString()).isEqualTo("queued");
        assertThat(waiting.get("attempts").asInt()).isZero();
        assertThat(script.running()).isZero();
    }

    private void sweep(int rawDataDays, int resultDays, int daysFromNow) {
        Duration hour = Duration.ofHours(1);
        service.bean(Sweeper.class)
                .sweep(
                        new Retention(Duration.ofDays(rawDataDays), Duration.ofDays(resultDays), hour, hour),
                        Instant.now().plus(Duration.ofDays(daysFromNow)));
    }

    private List<String> storedFiles() throws IOException {
        try (Stream<Storage.Entry> files = service.bean(Storage.class).list(JobKeys.ROOT)) {
            return files.map(file -> file.key().replace("jobs/" + id + "/", "")).toList();
        }
    }

    private static String store(String key) {
        return Uncheck.get(() -> service.bean(Storage.class).write(key, new ByteArrayInputStream(new byte[1])))
                .key();
    }

    @Test
    void theSweepTakesOldOrphansAndNothingThatAJobNeeds() throws IOException {
        Execution dying = claim();
        store(attempts.begin(dying).orElseThrow().resultPrefix() + "map");
        release(dying);
        Attempt attempt = attempts.begin(claim()).orElseThrow();
        attempts.succeed(attempt, OUTCOME, results(attempt));
        store(JobKeys.inputs(UUID.randomUUID()) + "0");

        sweep(0, 0, 0);
        assertThat(storedFiles()).hasSize(4);
        sweep(0, 0, 100);
        assertThat(storedFiles()).containsExactlyInAnyOrder("inputs/0", "results-2/map");
    }

    @Test
    void aFileThatADumpShowsAsUnclaimedIsLeftAlone() throws IOException {
        String key = store(JobKeys.inputs(UUID.randomUUID()) + "0");
        service.bean(JdbcClient.class)
                .sql("with dumped as (delete from unclaimed_file where key = ? returning *)"
                        + " insert into unclaimed_file select * from dumped")
                .param(key)
                .update();

        sweep(0, 0, 1);

        assertThat(storedFiles()).contains(key);
        service.bean(Storage.class).delete(key);
    }

    @Test
    void resultsThatWereSweptCannotBePublished() {
        Attempt attempt = attempts.begin(claim()).orElseThrow();
        List<JobResult> results = results(attempt);
        sweep(0, 0, 1);

        assertThatThrownBy(() -> attempts.succeed(attempt, OUTCOME, results)).hasMessageContaining("given up");
        assertThat(api.get(job).json().get("results")).isEmpty();
    }

    @Test
    void rawDataAndResultsEachGoAfterTheirPeriod() throws IOException {
        Attempt attempt = attempts.begin(claim()).orElseThrow();
        attempts.succeed(attempt, OUTCOME, results(attempt));

        sweep(0, 0, 1000);
        sweep(7, 30, 6);
        assertThat(storedFiles()).containsExactlyInAnyOrder("inputs/0", "results-1/map");

        sweep(7, 30, 8);
        assertThat(storedFiles()).containsExactly("results-1/map");
        assertThat(api.get(job).json().get("inputsErased").asBoolean()).isTrue();
        assertThat(api.get("/api/v1/me").json().at("/usage/storedBytes").asInt())
                .isOne();
        api.post(job + "/rerun").expectProblem(410, "inputs-erased");

        sweep(7, 30, 31);
        assertThat(storedFiles()).isEmpty();
        api.get(job).expect(404);
        assertThat(api.get("/api/v1/audit").json().findValuesAsString("action"))
                .containsExactly("job.expire", "inputs.expire", "job.submit");
    }
}
