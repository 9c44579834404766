package org.relaxmap.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A multipart/form-data body. */
public final class Form {
    public static final String CONTENT_TYPE = "multipart/form-data; boundary=4f1c9d7e2b";

    private final ByteArrayOutputStream parts = new ByteArrayOutputStream();

    public Form file(String field, Path file) {
        try {
            return file(field, file.getFileName().toString(), Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Form file(String field, String filename, byte[] content) {
        return part("name=\"" + field + "\"; filename=\"" + filename + '"', content);
    }

    public Form text(String field, String value) {
        return part("name=\"" + field + '"', value.getBytes(UTF_8));
    }

    public Form options(String json) {
        return text("options", json);
    }

    private Form part(String disposition, byte[] content) {
        parts.writeBytes(
                ("--4f1c9d7e2b\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n").getBytes(UTF_8));
        parts.writeBytes(content);
        parts.writeBytes("\r\n".getBytes(UTF_8));
        return this;
    }

    public byte[] bytes() {
        var whole = new ByteArrayOutputStream();
        whole.writeBytes(parts.toByteArray());
        whole.writeBytes("--4f1c9d7e2b--\r\n".getBytes(UTF_8));
        return whole.toByteArray();
    }
}
