package org.relaxmap.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.OpenRequest;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import org.relaxmap.service.uploads.Tus;

/** A server with room for four transfers, which gives up on a sender after two seconds. */
class SlowSendersTest {
    private static final int LENGTH = 1 << 20;
    private static TestService service;

    private final Api api = service.newClient();

    @BeforeAll
    static void start() {
        service = TestService.start(
                Map.of("relaxmap.roles", "api", "relaxmap.limits.transfers", "4", "relaxmap.limits.stall", "2s"));
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private static OpenRequest submission(Api sender, long length) throws IOException {
        return new OpenRequest(sender, "POST", "/api/v1/jobs", length, "Content-Type", Form.CONTENT_TYPE);
    }

    /** Sends a byte ten times a second on each connection, until the server has closed them all. */
    private static void trickleUntilCutOff(List<OpenRequest> senders) {
        List<OpenRequest> open = new ArrayList<>(senders);
        await().pollInterval(Duration.ofMillis(100))
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    open.removeIf(sender -> !sender.takes(new byte[] {' '}));
                    return open.isEmpty();
                });
    }

    @Test
    void moreRefusedSendersThanThreadsAreAllAnsweredAndCutOff() throws IOException {
        List<OpenRequest> senders = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            senders.add(submission(api.withKey("rlx_wrong"), LENGTH));
        }
        for (OpenRequest sender : senders) {
            assertThat(sender.status()).isEqualTo(401);
        }
        api.get("/actuator/health/liveness").expect(200);
        trickleUntilCutOff(senders);
    }

    @Test
    void aRefusedSenderThatIsQuickMayFinishAndThenReadsWhy() throws IOException {
        try (OpenRequest sender = submission(api.withKey("rlx_wrong"), 32L * LENGTH)) {
            for (int i = 0; i < 32; i++) {
                sender.send(new byte[LENGTH]);
            }
            assertThat(sender.status()).isEqualTo(401);
        }
    }

    @Test
    void aTrickleIsCutOffWhereverItGoesAndAnUploadKeepsWhatArrived() throws IOException {
        var tus = new Tus(api);
        String upload = tus.create(LENGTH);
        String[] patch = {
            "Tus-Resumable", "1.0.0", "Upload-Offset", "0", "Content-Type", "application/offset+octet-stream"
        };
        trickleUntilCutOff(List.of(
                new OpenRequest(api, "PATCH", upload, LENGTH, patch).send(new byte[1000]),
                submission(service.newClient(), LENGTH),
                new OpenRequest(api, "POST", "/api/v1/jobs/search", 9999, "Content-Type", "application/json"),
                new OpenRequest(api, "GET", "/api/v1/me", LENGTH),
                new OpenRequest(api, "OPTIONS", "*", LENGTH)));

        assertThat(tus.offset(upload)).isBetween(1000L, 2000L);
        assertThat(api.get("/api/v1/jobs").ids()).isEmpty();
    }

    @Test
    void aSenderThatFallsSilentIsToldSo() throws IOException {
        try (OpenRequest sender = submission(api, LENGTH)) {
            assertThat(sender.status()).isEqualTo(408);
        }
    }

    @Test
    void slowButSteadyUploadsEndAndLeaveRoomForOthers() throws Exception {
        Api other = service.newClient();
        byte[] body = new Script().form().file("b1", "b1.nii", new byte[LENGTH]).bytes();
        try (OpenRequest first = submission(api, body.length);
                OpenRequest second = submission(api, body.length)) {
            int sent = 0;
            // For longer than a sender may stall.
            for (; sent < 30_000; sent += 1000) {
                first.send(body, sent, sent + 1000);
                second.send(body, sent, sent + 1000);
                Thread.sleep(100);
            }
            try (OpenRequest third = submission(api, body.length)) {
                assertThat(third.status()).isEqualTo(429);
            }
            int own = api.sendUnchecked(
                            "POST", "/api/v1/jobs/search", "{}".getBytes(UTF_8), "Content-Type", "application/json")
                    .status();
            try (OpenRequest others = submission(other, body.length).send(body)) {
                first.send(body, sent, body.length);
                second.send(body, sent, body.length);
                assertThat(List.of(own, others.status(), first.status(), second.status()))
                        .containsExactly(200, 202, 202, 202);
            }
        }
    }
}
