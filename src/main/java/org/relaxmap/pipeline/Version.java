package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** This build's version. */
public final class Version {
    private Version() {}

    /** As the jar's manifest gives it, or "development" outside a jar. */
    public static String current() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "development");
    }

    /** As the build noted it, with "-dirty" if files had been changed. Null for a build outside a git checkout. */
    public static @Nullable String commit() {
        try (InputStream noted = Version.class.getResourceAsStream("commit.txt")) {
            String text = noted == null ? "" : new String(noted.readAllBytes(), StandardCharsets.UTF_8).strip();
            return text.matches("[0-9a-f]{7,64}(-dirty)?") ? text : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
