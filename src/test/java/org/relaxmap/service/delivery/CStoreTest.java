package org.relaxmap.service.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.SampleMaps;
import org.relaxmap.formats.dicom.TransferSyntax;
import org.relaxmap.numerics.Shape;

/** Against a peer that plays back fixed answers. Real archives are in {@code OrthancIT}. */
class CStoreTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final List<Instance> THREE = SampleMaps.series(DicomFormat.CLASSIC, new Shape(4, 4, 3));
    static final String RELEASED = pdu(6, "00000000");
    private static final int MAX_PDU_BYTES = 0x100;

    @AutoClose
    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

    private CompletableFuture<byte[]> received;

    CStoreTest() throws IOException {}

    private static String pdu(int type, String body) {
        return "%02x00%08x%s".formatted(type, body.length() / 2, body);
    }

    static String accepted(int result) {
        String implicit = HEX.formatHex("1.2.840.10008.1.2".getBytes(US_ASCII));
        return pdu(
                2,
                "00".repeat(68)
                        + "2100001901000%d0040000011%s5000000851000004%08x".formatted(result, implicit, MAX_PDU_BYTES));
    }

    static String status(int status) {
        return pdu(4, "0000000c0103" + "0000000902000000%04x".formatted(Short.reverseBytes((short) status)));
    }

    private CStore clientOf(String answers, Duration timeout) {
        received = CompletableFuture.supplyAsync(
                () -> {
                    try (Socket socket = server.accept()) {
                        socket.getOutputStream().write(HEX.parseHex(answers));
                        return socket.getInputStream().readAllBytes();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                Thread::startVirtualThread);
        return new CStore("127.0.0.1", server.getLocalPort(), "PACS", "RELAXMAP", timeout);
    }

    private DeliveryException failureWith(String answers) {
        return catchThrowableOfType(
                DeliveryException.class,
                () -> clientOf(answers, Duration.ofMinutes(1)).store(THREE));
    }

    @Test
    void sendsTheAcceptedEncodingInPiecesThatFitAndReportsEachRefusal() throws Exception {
        String answers = accepted(0) + status(0xB000) + status(0xA700) + status(0) + RELEASED;
        assertThat(clientOf(answers, Duration.ofMinutes(1)).store(THREE)).containsExactly(0xA700);

        var expected = new ByteArrayOutputStream();
        for (Instance instance : THREE) {
            instance.writeDataSet(expected, TransferSyntax.IMPLICIT_LITTLE_ENDIAN);
        }
        var dataSets = new ByteArrayOutputStream();
        for (var in = new DataInputStream(new ByteArrayInputStream(received.get())); in.available() > 0; ) {
            boolean data = in.readShort() == 0x0400;
            byte[] body = in.readNBytes(in.readInt());
            if (data && (body[5] & 1) == 0) {
                assertThat(body.length).isLessThanOrEqualTo(MAX_PDU_BYTES);
                dataSets.write(body, 6, body.length - 6);
            }
        }
        assertThat(dataSets.toByteArray()).isEqualTo(expected.toByteArray());
    }

    @ParameterizedTest
    @CsvSource({
        "00010107, called AE title, false",
        "00010103, calling AE title, false",
        "00020301, busy, true",
        "00010101, gave no reason. Ask its administrator, false",
        "00010201, gave no reason, false",
        "00010202, version of DICOM, false"
    })
    void aRejectionNamesItsReason(String rejection, String reason, boolean temporary) {
        DeliveryException failure = failureWith(pdu(3, rejection));
        assertThat(failure).hasMessageContainingAll("association step", reason);
        assertThat(failure.isTemporary()).isEqualTo(temporary);
    }

    @Test
    void aRefusedKindOfObjectIsFinal() {
        DeliveryException failure = failureWith(accepted(3));
        assertThat(failure).hasMessageContaining("classic format");
        assertThat(failure.isTemporary()).isFalse();
    }

    @Test
    void anAbortInMidSeriesIsAFailure() {
        assertThat(failureWith(accepted(0) + status(0) + pdu(7, "00000000"))).hasMessageContaining("aborted");
    }

    @ParameterizedTest
    @CsvSource({"485454502f312e3120343030", "0200000000020001", "0400ffffffff"})
    void anAnswerThatIsNotDicomIsSaidToBeSo(String answer) {
        assertThat(failureWith(answer)).hasMessageContaining("not DICOM");
    }

    @Test
    void aSilentArchiveTimesOut() {
        CStore client = clientOf(accepted(0), Duration.ofMillis(200));
        assertThat(catchThrowableOfType(DeliveryException.class, () -> client.store(THREE)))
                .hasMessageContaining("within 0.2 s");
    }

    @Test
    void anArchiveThatStopsReadingTimesOut() throws IOException {
        List<Instance> large = SampleMaps.series(DicomFormat.PARAMETRIC_MAP, new Shape(256, 256, 32));
        server.setReceiveBufferSize(4096);
        var client = new CStore("127.0.0.1", server.getLocalPort(), "PACS", "RELAXMAP", Duration.ofMillis(300));
        var failure = CompletableFuture.supplyAsync(
                () -> catchThrowableOfType(DeliveryException.class, () -> client.store(large)),
                Thread::startVirtualThread);
        try (Socket socket = server.accept()) {
            socket.getOutputStream().write(HEX.parseHex(accepted(0)));
            assertThat(failure.join()).hasMessageContaining("within 0.3 s");
        }
    }
}
