package org.relaxmap.service.jobs;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.service.security.Client;

/**
 * A submission that has been checked, and whose files are stored.
 *
 * @param precedence its priority if that counts against other clients' jobs, and otherwise 0
 * @param identityApart whether its patient and study are stored with its files, and must stay out of its row
 * @param idempotencyKey its digest, if the client gave one
 * @param fingerprint tells a repeat under that key from another request
 */
public record NewJob(
        UUID id,
        Client client,
        List<JobInput> inputs,
        Options options,
        int priority,
        int precedence,
        @Nullable String label,
        Plan plan,
        boolean identityApart,
        @Nullable String idempotencyKey,
        @Nullable String fingerprint) {
    public long bytes() {
        return inputs.stream().mapToLong(JobInput::size).sum();
    }
}
