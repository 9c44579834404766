package org.relaxmap.service.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.DivergedException;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.service.Api;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import tools.jackson.databind.JsonNode;

/** The shared service's worker runs two jobs at most, in 1024 MiB. */
class WorkerTest {
    private final TestService service = TestService.shared();
    private final Api api = service.newClient();

    private String startAndAwait(Script script) {
        String job = api.start(script.form());
        api.await(job, _ -> script.running() == 1);
        return job;
    }

    private int position(String job) {
        return api.get(job).json().get("queuePosition").asInt(0);
    }

    @Test
    void jobsRunTogetherWhenTheyFit() {
        Script first = new Script().held().needing(512);
        String job = startAndAwait(first);

        api.await(api.start(new Script().needing(512).form()), "succeeded");

        assertThat(first.running()).isOne();
        first.release();
        api.await(job, "succeeded");
    }

    @Test
    void jobsThatDoNotFitWaitInOrderOfPriorityAndSmallOnesDoNotOvertake() {
        Script blocker = new Script().held().needing(600);
        startAndAwait(blocker);
        List<String> order = new CopyOnWriteArrayList<>();
        BiFunction<String, Integer, Script> named = (name, mebibytes) -> new Script()
                .needing(mebibytes)
                .endingWith(() -> order.add(name + (blocker.running() > 0 ? ", too early" : "")));

        String large = api.start(named.apply("large", 1024).form());
        String small = api.start(named.apply("small", 1).form());
        String urgent = api.start(named.apply("urgent", 1024).form().text("priority", "5"));
        String idle = api.start(named.apply("idle", 1024).form().text("priority", "-5"));

        assertThat(Stream.of(urgent, large, small, idle).map(this::position)).containsExactly(1, 2, 3, 4);
        assertThat(api.get("/api/v1/jobs?state=queued").json().findValuesAsString("queuePosition"))
                .containsExactly("4", "1", "3", "2");
        blocker.release();
        assertThat(api.await(idle, "succeeded").get("attempts").asInt()).isOne();
        assertThat(order).containsExactly("urgent", "large", "small", "idle");
    }

    @Test
    void aSmallJobStartsOnceTheLargeOneAheadOfItHasGone() {
        Script blocker = new Script().held().needing(600);
        String blocking = startAndAwait(blocker);
        String large = api.start(new Script().needing(600).form());
        String small = api.start(new Script().form());

        api.post(large + "/cancel").expect(200);

        api.await(small, "succeeded");
        blocker.release();
        api.await(blocking, "succeeded");
    }

    @Test
    void aJobThatCanNeverFitFailsWithoutWaitingItsTurn() {
        Script blocker = new Script().held().needing(1024);
        startAndAwait(blocker);
        String waiting = api.start(new Script().form());

        JsonNode error = api.await(api.start(new Script().needing(5000).form()), "failed")
                .get("error");

        assertThat(error.get("type").asString()).endsWith(":not-enough-memory");
        assertThat(error.get("detail").asString()).contains("5000 MiB", "1024 MiB");
        blocker.release();
        api.await(waiting, "succeeded");
    }

    @Test
    void aFaultFailsItsJobAloneWithItsCause() {
        Map<RuntimeException, String> faults = Map.of(
                new BadInputException("Line 7 is not finite."), "bad-input: Line 7 is not finite.",
                new DivergedException("It diverged."), "diverged: It diverged.",
                new ArithmeticException("a detail for the log"),
                        "internal-error: The reconstruction failed unexpectedly (ArithmeticException)");

        faults.forEach((fault, expected) -> {
            JsonNode job =
                    api.await(api.start(new Script().endingWith(throwing(fault)).form()), "failed");
            assertThat(job.at("/error/type").asString() + ": "
                            + job.at("/error/detail").asString())
                    .contains(expected);
            assertThat(job.get("results")).isEmpty();
        });
        api.await(api.start(new Script().form()), "succeeded");
    }

    @Test
    void aFullDiskPostponesAJobWithoutUsingAnAttempt() {
        Script script =
                new Script().endingWith(throwing(new UncheckedIOException(new IOException("No space left on device"))));
        String job = api.start(script.form());

        assertThat(api.await(job, "succeeded").get("attempts").asInt()).isOne();
        assertThat(script.starts()).isEqualTo(2);
        // The history is the last run's, under event ids that a client of the first has not seen.
        assertThat(api.get(job + "/iterations").json().findValuesAsString("number"))
                .containsExactly("1", "2", "3");
        assertThat(api.get(job + "/events", "Last-Event-ID", "3").text()).contains("id:4", "id:5", "id:6");
    }

    @Test
    void aJobThatExhaustsTheHeapFailsAfterThreeAttempts() {
        Script script = new Script();
        IntStream.range(0, 4)
                .forEach(_ -> script.endingWith(() -> {
                    throw new OutOfMemoryError("scripted");
                }));

        JsonNode job = api.await(api.start(script.form()), "failed");

        assertThat(job.at("/error/type").asString()).endsWith(":not-enough-memory");
        assertThat(script.starts()).isEqualTo(3);
    }

    @Test
    void resultsThatComeAfterACancellationAreDiscarded() {
        Script script = new Script().held().deaf();
        String job = startAndAwait(script);
        api.post(job + "/cancel").expect(200);
        script.release();
        // It can start only when the cancelled run has given back its memory.
        api.await(api.start(new Script().needing(1024).form()), "succeeded");

        assertThat(api.await(job, "cancelled").get("results")).isEmpty();
        assertThat(service.dataFolder().resolve(job.replace("/api/v1", "files")))
                .isDirectoryNotContaining("glob:**/results*");
    }

    @Test
    void metricsShowTheQueueTheStagesAndTheFailures() {
        api.await(
                api.start(new Script()
                        .endingWith(throwing(new DivergedException("No.")))
                        .form()),
                "failed");
        api.await(api.start(new Script().form().options("{\"method\": \"grasp\"}")), "succeeded");
        Script blocker = new Script().held().needing(1024);
        startAndAwait(blocker);
        String waiting = api.start(new Script().form());

        String metrics = service.admin().get("/actuator/prometheus").expect(200).text();
        blocker.release();

        assertThat(metrics)
                .contains("\nrelaxmap_queue_depth 1.0\n", "\nrelaxmap_jobs_running 1.0\n")
                .containsPattern("\nrelaxmap_queue_oldest_age_seconds (?!0.0\n)\\d")
                .containsPattern("relaxmap_job_failures_total\\{type=\"diverged\"} [1-9]")
                .containsPattern("relaxmap_stage_seconds_count\\{method=\"grasp\",stage=\"iterating\"} [1-9]")
                .doesNotContain(api.name(), waiting.substring(waiting.lastIndexOf('/')));
        api.await(waiting, "succeeded");
    }

    private static Runnable throwing(RuntimeException fault) {
        return () -> {
            throw fault;
        };
    }
}
