package org.relaxmap.service.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.SampleMaps;
import org.relaxmap.numerics.Shape;

class StowRsTest {
    private static final List<Instance> TWO = SampleMaps.series(DicomFormat.CLASSIC, new Shape(4, 4, 2));
    private static final Duration PATIENT = Duration.ofMinutes(1);

    @AutoClose
    private final RecordingServer archive = new RecordingServer();

    private final StowRs client = new StowRs(archive.url("/web"), "Bearer token", PATIENT);

    private static String item(int instance, int failure) {
        return """
                {"00081155": {"vr": "UI", "Value": ["%s"]}, "00081197": {"vr": "US", "Value": [%d]}}""".formatted(TWO.get(instance).sopInstanceUid(), failure);
    }

    private static String answer(String stored, String failed) {
        return """
                {"00081199": {"vr": "SQ", "Value": [%s]}, "00081198": {"vr": "SQ", "Value": [%s]}}""".formatted(stored, failed);
    }

    private static DeliveryException failureOf(StowRs client) {
        return catchThrowableOfType(DeliveryException.class, () -> client.store(TWO));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/web", "/web/", "/web/studies"})
    void postsEveryInstanceToTheStudiesResource(String path) throws DeliveryException {
        List<Instance> series = SampleMaps.series(DicomFormat.CLASSIC, new Shape(2, 2, 33));
        assertThat(new StowRs(archive.url(path), "Bearer token", PATIENT).store(series))
                .isEmpty();
        assertThat(archive.requests).hasSize(2).allSatisfy(request -> {
            assertThat(request.target()).isEqualTo("/web/studies");
            assertThat(request.headers().getFirst("Authorization")).isEqualTo("Bearer token");
        });
        String sent = archive.requests.get(0).body() + archive.requests.get(1).body();
        assertThat(series).allMatch(instance -> sent.contains(new String(DicomFile.bytes(instance), ISO_8859_1)));
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 202})
    void aListedFailureCountsWhateverTheStatus(int status) throws DeliveryException {
        archive.answer(status, answer(item(0, 0), item(1, 0xA700)));
        assertThat(client.store(TWO)).containsExactly(0xA700);
    }

    @Test
    void shortOfABareSuccessOnlyListedInstancesAreStored() throws DeliveryException {
        archive.answer(200, answer(item(0, 0), ""));
        assertThat(client.store(TWO)).hasSize(1);
        archive.answer(200, answer("", ""));
        assertThat(client.store(TWO)).hasSize(2);
        archive.answer(202, "");
        assertThat(client.store(TWO)).hasSize(2);
        archive.answer(202, answer(item(0, 0), ""));
        assertThat(client.store(TWO)).hasSize(1);
        archive.answer(202, answer(item(0, 0) + "," + item(1, 0), ""));
        assertThat(client.store(TWO)).isEmpty();
    }

    @Test
    void whatAnEarlierAttemptStoredIsNoFailure() throws DeliveryException {
        archive.answer(409, answer("", item(0, 45070) + "," + item(1, 0x0111)));
        assertThat(client.store(TWO)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"503, true", "429, true", "401, false", "415, false"})
    void aRefusalIsReportedWithoutTheArchivesWords(int status, boolean temporary) {
        archive.answer(status, "No patient Yamada");
        DeliveryException failure = failureOf(client);
        assertThat(failure).hasMessageContaining("HTTP " + status).hasMessageNotContaining("Yamada");
        assertThat(failure.isTemporary()).isEqualTo(temporary);
    }

    @Test
    void aRedirectIsNotFollowed() {
        archive.answer(exchange -> {
            exchange.getResponseHeaders()
                    .add("Location", archive.url("/elsewhere").toString());
            RecordingServer.reply(exchange, 307, "");
        });
        assertThat(failureOf(client)).hasMessageContaining("Redirects are not followed");
        assertThat(archive.requests).hasSize(1);
    }

    @Test
    void aProxysSignInPageIsNoSuccess() {
        archive.answer(exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/html; charset=utf-8");
            RecordingServer.reply(exchange, 200, "<p>Sign in");
        });
        assertThat(failureOf(client)).hasMessageContaining("web page");
    }

    @Test
    void anAnswerThatNeverEndsTimesOut() {
        archive.answer(exchange -> exchange.sendResponseHeaders(200, 0));
        DeliveryException failure = failureOf(new StowRs(archive.url("/web"), null, Duration.ofMillis(200)));
        assertThat(failure).hasMessageContaining("within 0.2 s").matches(_ -> failure.isTemporary());
    }

    @Test
    void aFailureNamesItsStep() throws IOException {
        // Bound but not listening, so that nothing else can take the port.
        try (var closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            assertThat(failureOf(new StowRs(URI.create("http://127.0.0.1:" + closed.getLocalPort()), null, PATIENT)))
                    .hasMessageStartingWith("The connection step failed.");
        }
        try (var plain = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var secure = new StowRs(URI.create("https://127.0.0.1:" + plain.getLocalPort()), null, PATIENT);
            var failure = CompletableFuture.supplyAsync(() -> failureOf(secure), Thread::startVirtualThread);
            try (Socket socket = plain.accept()) {
                socket.getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(ISO_8859_1));
                assertThat(failure.join()).hasMessageStartingWith("The TLS step failed.");
            }
        }
        // As the HTTP client reports it. A real look-up would leave this machine.
        Throwable unknownHost = new ConnectException().initCause(new UnresolvedAddressException());
        assertThat(DeliveryException.network(Step.CONNECTION, unknownHost))
                .hasMessageStartingWith("The name step failed.");
    }

    @Test
    void anOversizedAnswerIsNotRead() {
        archive.answer(200, " ".repeat(2 << 20));
        assertThat(failureOf(client)).hasMessageContaining("could not be read");
    }
}
