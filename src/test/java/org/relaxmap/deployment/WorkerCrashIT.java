package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.deployment.Waits.until;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.deployment.Gate.At;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import tools.jackson.databind.JsonNode;

/** An acknowledged job survives whatever befalls its worker or the database, and publishes one complete result. */
class WorkerCrashIT {
    private static Site site;
    private static Database database;
    private static Node api;
    private static Form scan;
    private static Map<String, String> undisturbed;

    private final Api first = Site.newClient(api);
    private final Api second = Site.newClient(api);

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        database = site.database();
        api = site.start("api");
        site.start("worker").ready();
        scan = Scans.slow(folder);
        Api admin = Site.admin(api);
        undisturbed = Scans.maps(admin, admin.start(scan));
        Gate.install(database);
        until("the claim is released", () -> database.count("reconstruction_tasks") == 0);
        site.killAllBut(api);
    }

    @AfterEach
    void nothingIsLeftInTheQueue() {
        try {
            until("every claim is released", () -> database.count("reconstruction_tasks") == 0);
        } finally {
            site.killAllBut(api);
        }
    }

    @AfterAll
    static void stop() throws IOException {
        site.close();
    }

    /** The maps, history and files are those of a run that nothing befell. */
    private static void assertOneWholeResult(Api client, String job, int attemptsUsed, int starts) {
        assertThat(Scans.maps(client, job)).isEqualTo(undisturbed);
        JsonNode done = client.get(job).json();
        assertThat(done.get("attempts").asInt()).isEqualTo(attemptsUsed);
        List<String> numbers = client.get(job + "/iterations").json().findValuesAsString("number");
        assertThat(numbers)
                .isNotEmpty()
                .isEqualTo(IntStream.rangeClosed(1, numbers.size())
                        .mapToObj(String::valueOf)
                        .toList());

        String prefix = "jobs/" + Scans.id(job) + "/";
        Stream<String> results =
                done.get("results").findValuesAsString("name").stream().map(name -> "results-" + starts + "/" + name);
        site.awaitSweep(
                prefix,
                Stream.concat(Stream.of("inputs/0"), results)
                        .map(prefix::concat)
                        .toList());
    }

    private static Gate gate(At moment, Api client) throws SQLException {
        return new Gate(database, moment, client);
    }

    @Test
    void killedWhileReconstructingItsJobIsTakenOverByAWorkerThatWasWaiting() throws Exception {
        Node doomed = site.start("worker");
        Node successor;
        String job;
        try (Gate gate = gate(At.ITERATING, first)) {
            job = first.start(scan);
            gate.awaitArrival();
            successor = site.start("worker").ready();
            doomed.kill();
        }

        successor.awaitLog("Attempt 2 started");
        assertOneWholeResult(first, job, 2, 2);
    }

    @Test
    void killedWhilePublishingItLeavesAllOfAResultOrNone() throws Exception {
        Node doomed = site.start("worker");
        String uncommitted;
        String committed;
        try (Gate before = gate(At.PUBLISHING, first);
                Gate during = gate(At.COMMIT_OF_PUBLISHING, second)) {
            uncommitted = first.start(scan);
            committed = second.start(scan);
            before.awaitArrival();
            during.awaitArrival();
            doomed.kill();
        }
        assertThat(site.stored("jobs/" + Scans.id(uncommitted) + "/results-1/")).isNotEmpty();
        assertThat(first.get(uncommitted).json().get("results")).isEmpty();
        first.get(uncommitted + "/results/T1map.nii.gz").expect(404);

        site.start("worker").ready();
        assertOneWholeResult(first, uncommitted, 2, 2);
        until("the dead claims are released", () -> database.count("reconstruction_tasks") == 0);
        assertOneWholeResult(second, committed, 1, 1);
    }

    @Test
    void aFrozenWorkerThatWakesAfterATakeoverChangesNothing() throws Exception {
        Node frozen = site.start("worker");
        String computing;
        String publishing;
        try (Gate late = gate(At.PUBLISHING, second);
                Gate early = gate(At.ITERATING, first)) {
            publishing = second.start(scan);
            late.awaitArrival();
            computing = first.start(scan);
            early.awaitArrival();
            frozen.signal("STOP");
        }
        Node successor = site.start("worker").ready();
        List<JsonNode> published = List.of(first.await(computing, "succeeded"), second.await(publishing, "succeeded"));
        until("the claims are released", () -> database.count("reconstruction_tasks") == 0);
        successor.kill();

        // It has two places, so once it holds two new jobs, both of its old attempts have run to their end.
        frozen.signal("CONT");
        List<String> later;
        try (Gate gate = gate(At.PUBLISHING, first)) {
            later = List.of(first.start(scan), first.start(scan));
            later.forEach(job -> first.await(job, "running"));
            gate.awaitArrival();
        }
        later.forEach(job -> first.await(job, "succeeded"));

        assertThat(List.of(first.get(computing).json(), second.get(publishing).json()))
                .isEqualTo(published);
        assertOneWholeResult(first, computing, 2, 2);
        assertOneWholeResult(second, publishing, 2, 2);
    }

    @Test
    void aJobThatKillsItsWorkerThreeTimesFailsAndTheQueueMovesOn() throws Exception {
        String job = first.start(scan);
        for (int attempt = 1; attempt <= 3; attempt++) {
            try (Gate gate = gate(At.ITERATING, first)) {
                Node doomed = site.start("worker");
                gate.awaitArrival();
                doomed.kill();
                assertThat(first.get(job).json().get("attempts").asInt()).isEqualTo(attempt);
            }
            until("its last statement has ended", () -> database.count("pg_locks where locktype = 'advisory'") == 0);
        }
        String next = second.start(scan);
        site.start("worker").ready();

        JsonNode failed = first.await(job, "failed");
        assertThat(failed.at("/error/type").asString()).endsWith(":too-many-attempts");
        assertThat(failed.get("attempts").asInt()).isEqualTo(3);
        assertThat(failed.get("results")).isEmpty();
        assertOneWholeResult(second, next, 1, 1);
    }

    @Test
    void sigtermHandsTheJobBackWithoutUsingAnAttempt() throws Exception {
        Node leaving = site.start("worker");
        String job;
        try (Gate gate = gate(At.ITERATING, first)) {
            job = first.start(scan);
            gate.awaitArrival();
            leaving.signal("TERM");
            until("it reaches for the job", () -> database.count("pg_locks where not granted") > 1);
        }
        leaving.awaitExit();

        JsonNode waiting = first.get(job).json();
        assertThat(waiting.get("state").asString()).isEqualTo("queued");
        assertThat(waiting.get("attempts").asInt()).isZero();
        site.start("worker").ready();
        assertOneWholeResult(first, job, 1, 2);
    }

    @Test
    void aDatabaseThatCrashesMidJobCostsNoAttemptHoweverLongItIsAway() throws Exception {
        site.start("worker").ready();
        String computing;
        String publishing;
        try (Gate late = gate(At.PUBLISHING, second);
                Gate early = gate(At.ITERATING, first)) {
            publishing = second.start(scan);
            late.awaitArrival();
            computing = first.start(scan);
            early.awaitArrival();
            // One that would take the jobs over, if it mistook the outage for their worker's death.
            site.start("worker").ready();
            database.crash();
        }
        try {
            Instant longEnough = Instant.now().plus(Site.SCHEDULERS.silence());
            until("the outage is as long as a dead worker's silence", () -> {
                Reply refusal = first.get(computing).expect(503);
                assertThat(refusal.header("Retry-After")).isNotNull();
                return Instant.now().isAfter(longEnough);
            });
            first.withKey(null).get("/actuator/health/liveness").expect(200);
            first.withKey(null).get("/actuator/health/readiness").expect(503);
        } finally {
            database.start();
        }
        until("the API is back", () -> first.get(computing).status() == 200);
        assertOneWholeResult(first, computing, 1, 1);
        assertOneWholeResult(second, publishing, 1, 1);
    }

    @Test
    void twoWorkersShareTwoHundredJobsAndRunEachOnce(@TempDir Path folder) throws Exception {
        List<Node> workers = List.of(site.start("worker"), site.start("worker"));
        workers.forEach(Node::ready);
        Form small = Scans.quick(Scans.smallest(folder));
        List<String> jobs;
        // Neither can hold more than two, so both must take part.
        try (Gate gate = gate(At.PUBLISHING, first)) {
            jobs = Stream.generate(() -> first.start(small)).limit(200).toList();
            gate.awaitArrival();
            until("both are full", () -> database.count("job where state = 'RUNNING'") == 4);
        }
        assertThat(jobs.stream().map(job -> Scans.maps(first, job)).distinct()).hasSize(1);

        assertThat(database.count("job where client = ? and attempt = 1", first.name()))
                .isEqualTo(200);
        assertThat(workers.stream()
                        .flatMap(worker -> worker.log().lines())
                        .filter(line -> line.endsWith("Attempt 1 started"))
                        .map(line -> line.replaceFirst(".*jobId=(\\S+).*", "$1")))
                .containsExactlyInAnyOrderElementsOf(
                        jobs.stream().map(Scans::id).toList());
    }
}
