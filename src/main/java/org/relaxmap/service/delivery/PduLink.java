package org.relaxmap.service.delivery;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A connection that carries DICOM's protocol data units, and is cut when the peer takes too long over one message. */
final class PduLink implements Closeable {
    static final int MAX_RECEIVED_BYTES = 64 * 1024;

    record Pdu(int type, ByteBuffer body) {}

    private final Socket socket = new Socket();
    private final Duration timeout;
    private CompletableFuture<Boolean> alarm = new CompletableFuture<>();
    private volatile boolean timedOut;

    PduLink(Duration timeout) {
        this.timeout = timeout;
    }

    /** The next {@code length} bytes, which {@code buffer} then skips. */
    static ByteBuffer take(ByteBuffer buffer, int length) {
        ByteBuffer part = buffer.slice(buffer.position(), length);
        buffer.position(buffer.position() + length);
        return part;
    }

    void connect(String host, int port) throws IOException {
        restartClock();
        socket.connect(new InetSocketAddress(host, port));
        socket.setTcpNoDelay(true);
    }

    void send(int type, byte[] body) throws IOException {
        restartClock();
        socket.getOutputStream()
                .write(ByteBuffer.allocate(6 + body.length)
                        .put((byte) type)
                        .put((byte) 0)
                        .putInt(body.length)
                        .put(body)
                        .array());
    }

    /** Runs on the clock of the last {@link #send}, so that a trickle of bytes cannot hold the link open. */
    Pdu receive() throws IOException {
        var in = new DataInputStream(socket.getInputStream());
        int type = in.readUnsignedShort() >> 8;
        int length = in.readInt();
        if (length < 0 || length > MAX_RECEIVED_BYTES) {
            throw new ProtocolException();
        }
        byte[] body = new byte[length];
        in.readFully(body);
        return new Pdu(type, ByteBuffer.wrap(body));
    }

    boolean timedOut() {
        return timedOut;
    }

    @Override
    public void close() {
        alarm.complete(false);
        try {
            socket.close();
        } catch (IOException ignored) {
            // Every instance has had its answer, or the attempt has failed already.
        }
    }

    /** A socket's own time-out covers no write. */
    private void restartClock() {
        alarm.complete(false);
        alarm = new CompletableFuture<>();
        var _ = alarm.completeOnTimeout(true, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenAccept(rang -> {
                    if (rang) {
                        timedOut = true;
                        close();
                    }
                });
    }
}
