package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.OpenRequest;

/**
 * 1,000 uploads that send a byte a second, first with a wrong key and then with a good one, while another client polls
 * and uploads slowly but steadily. It talks only to the process that it starts, on loopback, and each round ends within
 * {@link #ROUND}. {@code bench/service} runs it.
 */
class SlowUploadsBenchmark {
    private static final int CONNECTIONS = 1000;
    private static final Duration ROUND = Duration.ofSeconds(75);
    private static final Duration POLL = Duration.ofMillis(100);

    /** Longer than a sender may stall. */
    private static final int HONEST_SECONDS = 40;

    @Test
    void othersAreAnsweredDuringAThousandSlowUploads(@TempDir Path folder) throws Exception {
        try (Site site = new Site(folder)) {
            // The heap of the smallest API process that the manual advises.
            Node service = site.start("api", List.of("-Xmx512m"));
            Api flooder = Site.newClient(service);
            Api other = Site.newClient(service);
            byte[] submission = Scans.quick(Scans.smallest(folder)).bytes();

            int errors = round("Wrong key", flooder.withKey("rlx_wrong"), other, submission);
            errors += round("Good key", flooder, other, submission);

            System.out.printf("The process held at most %d MiB%n", service.peakResidentMiB());
            assertThat(errors).isZero();
        }
    }

    /** Returns how many of the other client's requests failed. */
    private static int round(String name, Api flooder, Api other, byte[] submission) throws Exception {
        List<Long> nanos = new ArrayList<>();
        int errors = 0;
        try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
            long end = System.nanoTime() + ROUND.toNanos();
            Future<Duration> flood = threads.submit(() -> trickle(flooder, submission, end));
            Future<Integer> honest = threads.submit(() -> uploadSteadily(other, submission));
            while (!(flood.isDone() && honest.isDone()) && System.nanoTime() < end) {
                for (Api caller : List.of(other, other.withKey(null))) {
                    long start = System.nanoTime();
                    errors += answers(caller, caller.key() == null ? "/actuator/health/liveness" : "/api/v1/jobs")
                            ? 0
                            : 1;
                    nanos.add(System.nanoTime() - start);
                }
                Thread.sleep(POLL);
            }
            threads.shutdownNow();
            nanos.sort(null);
            System.out.printf(
                    "%s: %d requests, %d errors; p50 %.1f ms, p99 %.1f ms, slowest %.1f ms%n",
                    name,
                    nanos.size(),
                    errors,
                    nanos.get(nanos.size() / 2) / 1e6,
                    nanos.get(nanos.size() * 99 / 100) / 1e6,
                    nanos.getLast() / 1e6);
            assertThat(flood).as("every slow sender is cut off").succeedsWithin(Duration.ofSeconds(1));
            System.out.printf(
                    "%s: the last slow sender was cut off after %d s%n",
                    name, flood.get().toSeconds());
            assertThat(honest.get()).as("the answer to the steady upload").isEqualTo(202);
        }
        return errors;
    }

    private static OpenRequest begin(Api sender, byte[] submission) throws IOException {
        return new OpenRequest(sender, "POST", "/api/v1/jobs", submission.length, "Content-Type", Form.CONTENT_TYPE);
    }

    /** Returns how long it took until the server had closed every connection. */
    private static Duration trickle(Api sender, byte[] submission, long endNanos) throws Exception {
        long start = System.nanoTime();
        List<OpenRequest> open = new ArrayList<>();
        try {
            for (int i = 0; i < CONNECTIONS && System.nanoTime() < endNanos; i++) {
                open.add(begin(sender, submission));
                // Enough that the server begins to store a file.
                var _ = open.getLast().takes(Arrays.copyOf(submission, 8192));
            }
            while (!open.isEmpty()) {
                assertThat(System.nanoTime()).isLessThan(endNanos);
                Thread.sleep(1000);
                open.removeIf(request -> !request.takes(new byte[1]));
            }
            return Duration.ofNanos(System.nanoTime() - start);
        } finally {
            for (OpenRequest request : open) {
                request.close();
            }
        }
    }

    /** It begins once the flood is under way. */
    private static int uploadSteadily(Api sender, byte[] submission) throws Exception {
        Thread.sleep(5000);
        try (OpenRequest request = begin(sender, submission)) {
            int step = Math.ceilDiv(submission.length, HONEST_SECONDS);
            for (int sent = 0; sent < submission.length; sent += step) {
                request.send(submission, sent, Math.min(sent + step, submission.length));
                Thread.sleep(1000);
            }
            return request.status();
        }
    }

    private static boolean answers(Api api, String path) {
        try {
            return Api.exchange(api.request(path).timeout(Duration.ofSeconds(5)), BodyHandlers.discarding())
                            .statusCode()
                    == 200;
        } catch (UncheckedIOException e) {
            return false;
        }
    }
}
