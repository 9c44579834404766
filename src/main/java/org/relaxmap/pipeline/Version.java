package org.relaxmap.pipeline;

import java.util.Objects;

/** This build's version. */
public final class Version {
    private Version() {}

    /** As the jar's manifest gives it, or "development" outside a jar. */
    public static String current() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "development");
    }
}
