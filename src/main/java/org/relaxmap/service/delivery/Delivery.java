package org.relaxmap.service.delivery;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.web.JsonNamed;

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

    enum Kind implements JsonNamed {
        DESTINATION,
        WEBHOOK
    }

    enum State implements JsonNamed {
        PENDING,
        DELIVERED,
        FAILED,
        /** The job gave no maps, or they wait for review. The error says which. */
        SKIPPED
    }
}
