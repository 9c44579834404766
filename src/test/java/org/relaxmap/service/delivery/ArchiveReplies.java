package org.relaxmap.service.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.SampleMaps;
import org.relaxmap.fuzz.Parser;
import org.relaxmap.numerics.Shape;

/**
 * Sends a series to an archive on loopback that answers with the input. An input that starts as JSON does is the body
 * of a STOW-RS answer, and any other is all that a C-STORE peer says.
 */
public final class ArchiveReplies implements Parser {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final List<Instance> series = SampleMaps.series(DicomFormat.CLASSIC, new Shape(2, 2, 2));
    private final ServerSocket dicom = new ServerSocket(0, 50, LOOPBACK);
    private final HttpServer web = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    private volatile byte[] reply = {};

    public ArchiveReplies() throws IOException {
        Thread.ofPlatform().daemon().start(this::answerAssociations);
        web.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
                exchange.sendResponseHeaders(200, reply.length);
                exchange.getResponseBody().write(reply);
            }
        });
        web.start();
    }

    private void answerAssociations() {
        while (!dicom.isClosed()) {
            try (Socket socket = dicom.accept()) {
                socket.getOutputStream().write(reply);
                socket.shutdownOutput();
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
            } catch (IOException ignored) {
                // The sender hangs up on an answer that it refuses.
            }
        }
    }

    @Override
    public List<byte[]> seeds() {
        String stored = CStoreTest.status(0);
        String item = "{\"00081155\": {\"Value\": [\"%s\"]}, \"00081197\": {\"Value\": [273]}}";
        return List.of(
                HexFormat.of().parseHex(CStoreTest.accepted(0) + stored + stored + CStoreTest.RELEASED),
                "{\"00081199\": {\"Value\": [%s]}, \"00081198\": {\"Value\": [%s]}}"
                        .formatted(item, item)
                        .formatted(series.stream().map(Instance::sopInstanceUid).toArray())
                        .getBytes(US_ASCII));
    }

    @Override
    public boolean accepts(byte[] input) {
        reply = input;
        String host = LOOPBACK.getHostAddress();
        DicomArchive archive = input.length > 0 && (input[0] == '{' || input[0] == '[')
                ? new StowRs(
                        URI.create("http://" + host + ":" + web.getAddress().getPort()), null, TIMEOUT)
                : new CStore(host, dicom.getLocalPort(), "PACS", "RELAXMAP", TIMEOUT);
        try {
            return archive.store(series).isEmpty();
        } catch (DeliveryException refusal) {
            Parser.requireClear(refusal);
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        dicom.close();
        web.stop(0);
    }
}
