package org.relaxmap.service.jobs;

import jakarta.persistence.EntityManager;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.StorageQuota;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.UnclaimedFiles;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.ApiProblem;
import org.relaxmap.service.web.Page;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Adds, finds, ends and erases jobs. */
@Service
public class Jobs implements StorageQuota.Usage {
    private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);

    private final JobRepository rows;
    private final EntityManager entities;
    private final JobQueue queue;
    private final TransactionTemplate transactions;
    private final UnclaimedFiles unclaimed;
    private final Erasures erasures;
    private final Audit audit;
    private final JobMetrics metrics;
    private final ObjectProvider<JobHook> hooks;

    Jobs(
            JobRepository rows,
            EntityManager entities,
            JobQueue queue,
            TransactionTemplate transactions,
            UnclaimedFiles unclaimed,
            Erasures erasures,
            Audit audit,
            JobMetrics metrics,
            ObjectProvider<JobHook> hooks) {
        this.rows = rows;
        this.entities = entities;
        this.queue = queue;
        this.transactions = transactions;
        this.unclaimed = unclaimed;
        this.erasures = erasures;
        this.audit = audit;
        this.metrics = metrics;
        this.hooks = hooks;
    }

    /** The client's own job, or a 404. Every route under a job starts here. */
    public StoredJob owned(Client client, UUID id) {
        return requireOwn(client, rows.find(id));
    }

    /** Whoever's it is: for background work, never for a request. */
    public Optional<StoredJob> find(UUID id) {
        return rows.find(id);
    }

    public Optional<StoredJob> submittedWith(Client client, String idempotencyKey) {
        return rows.submittedWith(client.name(), idempotencyKey);
    }

    public long countQueued(Client client) {
        return rows.countQueued(client.name());
    }

    /** Saves a job with its queue entry, in the caller's transaction. */
    public StoredJob add(NewJob given) {
        var job = new StoredJob(given);
        unclaimed.claim(job.keys());
        entities.persist(job);
        entities.flush();
        queue.add(job);
        hooks.orderedStream().forEach(hook -> hook.jobAdded(job));
        audit.record(job.client(), "job.submit", job.id().toString());
        return job;
    }

    private static StoredJob requireOwn(Client client, Optional<StoredJob> found) {
        return found.filter(job -> job.client().equals(client)).orElseThrow(() -> ApiException.notFound("job"));
    }

    @Override
    public long storedBytes(Client client) {
        return rows.storedBytes(client.name());
    }

    public Page<StoredJob> list(Client client, @Nullable JobState state, Page.Request request) {
        return request.page(
                state == null
                        ? rows.newest(client.name(), request.before(), request.rows())
                        : rows.newestInState(client.name(), state.name(), request.before(), request.rows()),
                StoredJob::seq);
    }

    /** A worker that is running the job learns of it when it next reports progress. */
    public StoredJob cancel(Client client, UUID id) {
        return transactions.execute(_ -> {
            StoredJob job = requireOwn(client, rows.lock(id));
            if (!job.state().isFinal()) {
                job.end(JobState.CANCELLED, null);
                ended(job);
                audit.record(client, "job.cancel", id.toString());
            } else if (job.state() != JobState.CANCELLED) {
                throw new ApiException(
                        409,
                        "job-already-ended",
                        "The job has already " + job.state().id() + ".");
            }
            return job;
        });
    }

    /** Notes that a job gets a delivery by hand. It cannot be erased until the caller's transaction ends. */
    public void markSentByHand(StoredJob job) {
        requireOwn(job.client(), rows.lock(job.id())).markSentByHand();
    }

    /** Follows every change to a final state, in its transaction. */
    void ended(StoredJob job) {
        queue.remove(job.id());
        hooks.orderedStream().forEach(hook -> hook.jobEnded(job));
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                metrics.ended(job);
                ApiProblem error = job.error();
                JobLog.about(
                        job.id(),
                        () -> LOG.info("Job {}{}", job.state().id(), error == null ? "" : ": " + error.name()));
            }
        });
    }

    /** Returns the erasure of its files if that is still pending, in which case deleting it again tries again. */
    public Optional<Erasures.Pending> delete(Client client, UUID id) {
        String files = JobKeys.all(id);
        if (erasures.pending(client, files).isEmpty()) {
            transactions.executeWithoutResult(_ -> erase(requireOwn(client, rows.lock(id)), "job.delete"));
        }
        erasures.carryOut(files);
        return erasures.pending(client, files);
    }

    void expire(UUID id) {
        transactions.executeWithoutResult(_ -> rows.lock(id).ifPresent(job -> erase(job, "job.expire")));
    }

    private void erase(StoredJob job, String action) {
        queue.remove(job.id());
        rows.delete(job);
        erasures.request(JobKeys.all(job.id()), job.client(), Erasures.Kind.JOB, job.id());
        audit.record(job.client(), action, job.id().toString());
        JobLog.about(job.id(), () -> LOG.info("Job deleted"));
    }

    void expireInputs(UUID id) {
        transactions.executeWithoutResult(_ -> rows.lock(id).ifPresent(job -> {
            job.eraseInputs();
            erasures.request(JobKeys.inputs(id), job.client(), Erasures.Kind.INPUTS, id);
            audit.record(job.client(), "inputs.expire", id.toString());
        }));
    }
}
