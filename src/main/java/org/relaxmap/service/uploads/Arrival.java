package org.relaxmap.service.uploads;

import java.io.IOException;
import java.io.InputStream;

/** A request's body, cut into pieces. A broken connection looks like its end, so that what did arrive gets stored. */
final class Arrival extends InputStream {
    private final InputStream body;
    private final byte[] arrived = new byte[32 << 10];
    private int from;
    private int to;
    private long leftInPiece;
    private boolean broken;

    Arrival(InputStream body) {
        this.body = body;
    }

    /** Lets that many more bytes be read. */
    Arrival nextPiece(long size) {
        leftInPiece = size;
        return this;
    }

    /** Waits to see whether the client sends any more. */
    boolean hasMore() {
        if (from == to && !broken) {
            try {
                to = Math.max(0, body.read(arrived));
                from = 0;
            } catch (IOException e) {
                broken = true;
            }
        }
        return from < to;
    }

    boolean broken() {
        return broken;
    }

    @Override
    public int read() {
        if (leftInPiece == 0 || !hasMore()) {
            return -1;
        }
        leftInPiece--;
        return Byte.toUnsignedInt(arrived[from++]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        if (leftInPiece == 0 || !hasMore()) {
            return -1;
        }
        int count = (int) Math.min(Math.min(length, to - from), leftInPiece);
        System.arraycopy(arrived, from, buffer, offset, count);
        from += count;
        leftInPiece -= count;
        return count;
    }
}
