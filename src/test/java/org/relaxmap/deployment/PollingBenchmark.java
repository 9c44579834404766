package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * 200 clients poll a new process from the moment that it reports ready. It holds 100,000 jobs, and reconstructs on every
 * core. Service, database and clients share this machine, and talk over loopback. {@code bench/service} runs it.
 */
class PollingBenchmark {
    private static final int STORED_JOBS = 100_000;
    private static final int CLIENTS = 200;
    private static final int OWNERS = 20;
    private static final long INTERVAL = Duration.ofSeconds(1).toNanos();
    private static final int HALF_SECONDS = 30;
    private static final long HALF = Duration.ofSeconds(HALF_SECONDS).toNanos();

    private static final List<String> LAUNCHERS_OPTIONS = List.of(
            "--add-modules",
            "jdk.incubator.vector",
            "-Xmx4g",
            "-XX:+UseG1GC",
            "-XX:MaxNewSize=256m",
            "-XX:G1HeapRegionSize=1m");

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
            List<Owner> owners = populate(site, folder);
            warmUpTheClients();

            long launched = System.nanoTime();
            Node service = site.without("RELAXMAP_HEARTBEAT").start("api,worker", LAUNCHERS_OPTIONS);
            URI address = service.address();
            long start = System.nanoTime();
            List<Future<long[]>> clients;
            int idleMoments = 0;
            try (var threads = Executors.newVirtualThreadPerTaskExecutor()) {
                clients = IntStream.range(0, CLIENTS)
                        .mapToObj(client ->
                                threads.submit(() -> poll(owners.get(client % OWNERS), address, client, start)))
                        .toList();
                for (long at = 0; at < 2 * HALF; at += HALF / 10) {
                    sleepUntil(start + at);
                    idleMoments += site.database().count("job where state = 'RUNNING'") == 0 ? 1 : 0;
                }
            }
            System.out.printf("Ready after %.1f s; %d errors%n", (start - launched) / 1e9, errors.sum());
            double first = report("First half minute", clients, 0);
            double second = report("Second half minute", clients, HALF_SECONDS);
            assertThat(idleMoments).as("moments with no reconstruction").isZero();
            assertThat(errors.sum()).isZero();
            assertThat(first).isLessThan(250);
            assertThat(second).isLessThan(100);
        }
    }

    /** Returns the 99th percentile of the half that starts at this second. */
    private static double report(String half, List<Future<long[]>> clients, int from) {
        long[] nanos = clients.stream()
                .flatMapToLong(client -> Arrays.stream(client.resultNow(), from, from + HALF_SECONDS))
                .sorted()
                .toArray();
        System.out.printf(
                "%s: %d requests; p50 %.1f ms, p99 %.1f ms, slowest %.1f ms%n",
                half, nanos.length, millis(nanos, 0.5), millis(nanos, 0.99), millis(nanos, 1));
        return millis(nanos, 0.99);
    }

    private static double millis(long[] sorted, double quantile) {
        return sorted[(int) Math.ceil(quantile * sorted.length) - 1] / 1e6;
    }

    /** Fills the database through other processes, and ends them. The stored jobs are copies of the row of a real one. */
    private static List<Owner> populate(Site site, Path folder) throws IOException {
        Node service = site.start("api");
        Node worker = site.start("worker");
        Scenario head = Scenario.of(new Shape(96, 88, 48), 8)
                .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.2, null, 1));
        Form load = Scans.form(new Simulation(head), folder);
        byte[] small = Scans.smallest(folder);
        Api admin = Site.admin(service);
        admin.await(admin.start(Scans.quick(small)), "succeeded");
        worker.kill();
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
        // Enough large ones to keep the worker busy to the end; the rest wait behind them.
        for (int i = 0; i < OWNERS; i++) {
            Owner owner = owners.get(i);
            owners.set(
                    i,
                    new Owner(owner.api(), owner.api().start(i < 12 ? load : Scans.quick(small)), owner.storedJobs()));
        }
        service.kill();
        return owners;
    }

    /** The clients' own compiler must not be what is measured. They practise on a stub, before the service exists. */
    private static void warmUpTheClients() throws IOException {
        HttpServer stub = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        stub.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, -1);
            }
        });
        stub.start();
        try {
            var api = new Api(URI.create("http://127.0.0.1:" + stub.getAddress().getPort()), "nobody", "no key");
            assertThat(IntStream.range(0, 2000).allMatch(_ -> answers(api, "/")))
                    .isTrue();
        } finally {
            stub.stop(0);
        }
    }

    /** Each time runs from when the request was due, so a stall counts for every request that it held back. */
    private long[] poll(Owner owner, URI address, int client, long start) {
        Api api = owner.api().at(address);
        Random random = new Random(client);
        LongStream.Builder nanos = LongStream.builder();
        long deadline = start + 4 * HALF;
        for (long due = random.nextLong(INTERVAL); due < 2 * HALF; due += INTERVAL) {
            sleepUntil(start + due);
            if (System.nanoTime() - deadline > 0 || !answers(api, owner.nextPath(random))) {
                errors.increment();
            }
            nanos.add(System.nanoTime() - start - due);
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
