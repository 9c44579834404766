package org.relaxmap.service.web;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.CoyoteAdapter;
import org.apache.coyote.ActionCode;
import org.apache.coyote.InputBuffer;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.springframework.util.unit.DataSize;

/**
 * Cuts off senders that would hold a thread for nothing. Tomcat's own time limit starts afresh with each byte, and it
 * reads on in a body that has been refused. This lies below the servlets, so that it holds for every request.
 */
final class SlowSenders extends CoyoteAdapter {
    /** Far below any link that could carry a scan. */
    private static final int MIN_BYTES_PER_SECOND = 256;

    /** How many refused bodies are waited for at once, and at what pace, for how long and how far. */
    static final int MAX_DISCARDING = 64;

    private static final int MIN_DISCARDED_BYTES_PER_SECOND = 64 * 1024;
    private static final Duration DISCARD_PATIENCE = Duration.ofSeconds(2);
    private static final long MAX_DISCARDED_BYTES = DataSize.ofGigabytes(1).toBytes();
    private static final Duration POLL = Duration.ofMillis(5);

    private final Duration stall;
    private final Semaphore discarding = new Semaphore(MAX_DISCARDING);

    SlowSenders(Connector connector, Duration stall) {
        super(connector);
        this.stall = stall;
    }

    @Override
    public void service(Request request, Response response) throws Exception {
        InputBuffer plain = request.getInputBuffer();
        request.setInputBuffer(new PacedInput(plain, new Patience(stall, MIN_BYTES_PER_SECOND)));
        try {
            super.service(request, response);
        } finally {
            request.setInputBuffer(plain);
        }
        if (!request.isFinished() && !discardRest(request)) {
            request.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
        }
    }

    /** Many clients look at the answer only once they have sent everything. Returns whether the body came to its end. */
    private boolean discardRest(Request request) throws InterruptedException {
        boolean waits = discarding.tryAcquire();
        try {
            // In a chunked body, even a read of what has arrived may wait for the rest of a chunk's header.
            if (!waits && request.getContentLengthLong() < 0) {
                return false;
            }
            var patience = new Patience(waits ? DISCARD_PATIENCE : Duration.ZERO, MIN_DISCARDED_BYTES_PER_SECOND);
            long limit = request.getBytesRead() + MAX_DISCARDED_BYTES;
            var bin = new Bin();
            for (boolean goesOn = true; goesOn && !request.isFinished() && request.getBytesRead() < limit; ) {
                long start = System.nanoTime();
                request.action(ActionCode.AVAILABLE, true);
                int bytes = 0;
                if (request.getAvailable() > 0) {
                    bytes = request.doRead(bin);
                } else {
                    Thread.sleep(POLL);
                }
                goesOn = bytes >= 0 && patience.lasts(start, bytes);
            }
            return request.isFinished();
        } catch (IOException | IllegalArgumentException brokenOrMalformed) {
            return false;
        } finally {
            if (waits) {
                discarding.release();
            }
        }
    }

    /** Waiting uses it up, and bytes earn it back, but never beyond its start. */
    private static final class Patience {
        private final double fullNanos;
        private final double nanosPerByte;
        private double leftNanos;

        Patience(Duration full, int bytesPerSecond) {
            fullNanos = (double) full.toNanos();
            nanosPerByte = 1e9 / bytesPerSecond;
            leftNanos = fullNanos;
        }

        boolean lasts(long waitedSinceNanos, int bytes) {
            leftNanos = Math.min(fullNanos, leftNanos - (System.nanoTime() - waitedSinceNanos) + bytes * nanosPerByte);
            return leftNanos >= 0;
        }
    }

    /** Only the time spent waiting for the sender counts, so a slow store is not held against it. */
    private record PacedInput(InputBuffer plain, Patience patience) implements InputBuffer {
        @Override
        public int doRead(ApplicationBufferHandler handler) throws IOException {
            long start = System.nanoTime();
            int bytes = plain.doRead(handler);
            if (bytes >= 0 && !patience.lasts(start, bytes)) {
                throw new SocketTimeoutException("The body came too slowly");
            }
            return bytes;
        }

        @Override
        public int available() {
            return plain.available();
        }
    }

    private static final class Bin implements ApplicationBufferHandler {
        private ByteBuffer latest = ByteBuffer.allocate(0);

        @Override
        public void setByteBuffer(ByteBuffer buffer) {
            latest = buffer;
        }

        @Override
        public ByteBuffer getByteBuffer() {
            return latest;
        }

        @Override
        public void expand(int size) {}
    }
}
