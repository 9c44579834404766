package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.mri.Shape;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * 200 clients poll a service that holds 100,000 jobs while it reconstructs on every core. Service, database and clients
 * share this machine, and talk over loopback. docs/operations.md gives the command.
 */
class PollingBenchmark {
    private static final int STORED_JOBS = 100_000;
    private static final int CLIENTS = 200;
    private static final int OWNERS = 20;
    private static final long INTERVAL = Duration.ofSeconds(1).toNanos();
    private static final long WARM_UP = Duration.ofSeconds(30).toNanos();
    private static final long LEAD_IN = Duration.ofSeconds(5).toNanos();
    private static final long MEASURED = Duration.ofSeconds(30).toNanos();

    private final LongAdder errors = new LongAdder();

    /** An owner of stored jobs, and of one that runs or waits. */
    private record Owner(Api api, String liveJob, List<String> storedJobs) {

        /** Of ten requests, six ask after the live job, three after an old one, and one lists the newest 50. */
        String nextPath(Random random) {
            int draw = random.nextInt(10);
            return draw < 6 ? liveJob : draw < 9 ? storedJobs.get(random.nextInt(storedJobs.size())) : "/api/v1/jobs";
        }
    }

    @Test
    void statusRequestsStayQuickDuringAReconstruction(@TempDir Path folder) throws Exception {
        try (Site site = new Site(folder).with(Map.of("RELAXMAP_RETENTION_SWEEP_INTERVAL", "1h"))) {
            Node service = site.start(
                    "api,worker",
                    List.of(
                            "--add-modules",
                            "jdk.incubator.vector",
                            "-Xmx4g",
                            "-XX:+UseG1GC",
                            "-XX:MaxNewSize=256m",
                            "-XX:G1HeapRegionSize=1m"));
            List<Owner> owners = populate(site, service, folder);

            long start = System.nanoTime();
            List<Future<long[]>> clients;
            int idleMoments = 0;
            try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
                clients = IntStream.range(0, CLIENTS)
                        .mapToObj(client -> threads.submit(() -> poll(owners.get(client % OWNERS), client, start)))
                        .toList();
                for (long at = LEAD_IN; at < LEAD_IN + MEASURED; at += MEASURED / 10) {
                    sleepUntil(start + at);
                    idleMoments += site.database().count("job where state = 'RUNNING'") == 0 ? 1 : 0;
                }
            }
            long[] nanos = clients.stream()
                    .map(Future::resultNow)
                    .flatMapToLong(LongStream::of)
                    .sorted()
                    .toArray();
            System.out.printf(
                    "%d requests, %d errors; p50 %.1f ms, p99 %.1f ms, slowest %.1f ms%n",
                    nanos.length, errors.sum(), millis(nanos, 0.5), millis(nanos, 0.99), millis(nanos, 1));
            assertThat(idleMoments).as("moments with no reconstruction").isZero();
            assertThat(errors.sum()).isZero();
            assertThat(millis(nanos, 0.99)).isLessThan(100);
        }
    }

    private static double millis(long[] sorted, double quantile) {
        return sorted[(int) Math.ceil(quantile * sorted.length) - 1] / 1e6;
    }

    /** The stored jobs are copies of the row of a real one. */
    private static List<Owner> populate(Site site, Node service, Path folder) throws IOException {
        Scenario head = Scenario.of(new Shape(96, 88, 48), 8)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.2, null, 1));
        Form load = Scans.form(new Simulation(head), folder);
        byte[] small = Scans.smallest(folder);
        Api admin = Site.admin(service);
        admin.await(admin.start(Scans.quick(small)), "succeeded");
        List<Api> clients =
                Stream.generate(() -> Site.newClient(service)).limit(OWNERS).toList();

        JdbcClient sql = site.database().sql();
        String copied = sql.sql("select string_agg(column_name, ', ') from information_schema.columns"
                        + " where table_name = 'job' and column_name not in ('id', 'seq', 'client')")
                .query(String.class)
                .single();
        sql.sql(
                        "insert into job (id, client, %s) select gen_random_uuid(), (?::text[])[1 + n %% %s], %s from job, generate_series(1, ?) n"
                                .formatted(copied, OWNERS, copied))
                .param(clients.stream().map(Api::name).toArray(String[]::new))
                .param(STORED_JOBS)
                .update();
        sql.sql("analyze job").update();

        List<Owner> owners = new ArrayList<>();
        for (Api client : clients) {
            List<String> stored = sql.sql("select '/api/v1/jobs/' || id from job where client = ?")
                    .param(client.name())
                    .query(String.class)
                    .list();
            owners.add(new Owner(client, stored.getFirst(), stored));
        }
        warmUp(owners);
        // Enough large ones to keep the worker busy to the end; the rest wait behind them.
        for (int i = 0; i < OWNERS; i++) {
            Owner owner = owners.get(i);
            owners.set(
                    i,
                    new Owner(owner.api(), owner.api().start(i < 8 ? load : Scans.quick(small)), owner.storedJobs()));
        }
        return owners;
    }

    /** One request at a time leaves a core to the compilers of both JVMs. */
    private static void warmUp(List<Owner> owners) {
        Random random = new Random(0);
        int requests = 0;
        for (long end = System.nanoTime() + WARM_UP; System.nanoTime() - end < 0; requests++) {
            Owner owner = owners.get(requests % OWNERS);
            assertThat(answers(owner.api(), owner.nextPath(random))).isTrue();
        }
        System.out.printf("Warmed up with %d requests%n", requests);
    }

    /** Each time runs from when the request was due, so a stall counts for every request that it held back. */
    private long[] poll(Owner owner, int client, long start) {
        Random random = new Random(client);
        LongStream.Builder nanos = LongStream.builder();
        long deadline = start + 2 * (LEAD_IN + MEASURED);
        for (long due = random.nextLong(INTERVAL); due < LEAD_IN + MEASURED; due += INTERVAL) {
            sleepUntil(start + due);
            if (System.nanoTime() - deadline > 0 || !answers(owner.api(), owner.nextPath(random))) {
                errors.increment();
            }
            if (due >= LEAD_IN) {
                nanos.add(System.nanoTime() - start - due);
            }
        }
        return nanos.build().toArray();
    }

    private static boolean answers(Api api, String path) {
        try {
            return Api.exchange(api.request(path).timeout(Duration.ofSeconds(10)), BodyHandlers.discarding())
                            .statusCode()
                    == 200;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    private static void sleepUntil(long nanoTime) {
        for (long left; (left = nanoTime - System.nanoTime()) > 0; ) {
            LockSupport.parkNanos(left);
        }
    }
}
