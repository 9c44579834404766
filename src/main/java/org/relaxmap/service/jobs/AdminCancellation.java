package org.relaxmap.service.jobs;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Lets the administrator cancel other clients' jobs. It hands out nothing of a job, and erases nothing. */
@Service
public class AdminCancellation {
    private final JobRepository rows;
    private final Jobs jobs;
    private final Audit audit;
    private final TransactionTemplate transactions;

    AdminCancellation(JobRepository rows, Jobs jobs, Audit audit, TransactionTemplate transactions) {
        this.rows = rows;
        this.jobs = jobs;
        this.audit = audit;
        this.transactions = transactions;
    }

    /** False if it had been cancelled before. */
    public boolean cancel(UUID id) {
        if (cancelIfIn(id, Set.of(JobState.QUEUED, JobState.RUNNING))) {
            return true;
        }
        JobState state =
                rows.find(id).orElseThrow(() -> ApiException.notFound("job")).state();
        if (state != JobState.CANCELLED) {
            throw new ApiException(409, "job-already-ended", "The job has already " + state.id() + ".");
        }
        return false;
    }

    /**
     * Returns how many it cancelled. Each has a transaction of its own, so that no worker waits for them all.
     *
     * @param states none of which is final
     */
    public int cancelAll(Client owner, Set<JobState> states) {
        int cancelled = 0;
        for (UUID id : rows.unfinished(owner.name())) {
            cancelled += cancelIfIn(id, states) ? 1 : 0;
        }
        return cancelled;
    }

    private boolean cancelIfIn(UUID id, Set<JobState> states) {
        return transactions.execute(_ -> {
            Optional<StoredJob> found = rows.lock(id).filter(job -> states.contains(job.state()));
            found.ifPresent(job -> {
                job.end(JobState.CANCELLED, null);
                job.warn("The administrator cancelled this job.");
                jobs.ended(job);
                audit.record(Client.ADMIN, "job.cancel", id.toString());
            });
            return found.isPresent();
        });
    }
}
