package org.relaxmap.service.delivery;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A row of the table {@code delivery}, which is also how a job shows it. */
record Delivery(
        UUID id,
        @JsonIgnore UUID jobId,
        Kind kind,
        String name,
        State state,
        int attempts,
        @JsonIgnore int ticket,
        @JsonIgnore Instant queuedAt,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant deliveredAt,
        @Nullable String error,
        @Nullable Step failedStep) {

    /** Whether it has failed, or waits after a failure. */
    boolean failing() {
        return state == State.FAILED || (state == State.PENDING && error != null);
    }

    enum Kind {
        DESTINATION,
        WEBHOOK;

        @JsonValue
        String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    enum State {
        PENDING,
        DELIVERED,
        FAILED,
        /** The job gave no maps, or they wait for review. The error says which. */
        SKIPPED;

        @JsonValue
        String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
