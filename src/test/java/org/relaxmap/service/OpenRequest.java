package org.relaxmap.service;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import org.apache.commons.io.IOUtils;

/** A request whose body is sent a stretch at a time, so that a test can stop it anywhere. Closing it hangs up. */
public final class OpenRequest implements Closeable {
    private final Socket socket;

    /** Headers are given as name, value, name, value. */
    public OpenRequest(Api api, String method, String path, long length, String... headers) throws IOException {
        socket = new Socket(api.address().getHost(), api.address().getPort());
        socket.setSoTimeout(300_000);
        var head = new StringBuilder("%s %s HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nContent-Length: %s\r\n"
                .formatted(method, path, api.address().getAuthority(), api.key(), length));
        for (int i = 0; i < headers.length; i += 2) {
            head.append(headers[i]).append(": ").append(headers[i + 1]).append("\r\n");
        }
        send((head + "\r\n").getBytes(US_ASCII));
    }

    public OpenRequest send(byte[] bytes) throws IOException {
        return send(bytes, 0, bytes.length);
    }

    public OpenRequest send(byte[] bytes, int from, int to) throws IOException {
        socket.getOutputStream().write(bytes, from, to - from);
        return this;
    }

    /** Sends the bytes, or closes this if the server has hung up. */
    public boolean takes(byte[] bytes) {
        try {
            send(bytes);
            return true;
        } catch (IOException hungUp) {
            IOUtils.closeQuietly(socket);
            return false;
        }
    }

    /** Ends the body where it is, but goes on listening. */
    public OpenRequest breakOff() throws IOException {
        socket.shutdownOutput();
        return this;
    }

    /** Waits for the answer. */
    public int status() throws IOException {
        String line = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII)).readLine();
        if (line == null) {
            throw new IOException("The server hung up");
        }
        return Integer.parseInt(line.substring(9, 12));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
