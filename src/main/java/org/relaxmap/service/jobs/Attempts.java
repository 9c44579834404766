package org.relaxmap.service.jobs;

import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.service.storage.UnclaimedFiles;
import org.relaxmap.service.web.ApiProblem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/**
 * What workers may do to jobs. Each change is made with the job locked and only under the current attempt, and may be
 * repeated safely by a caller who cannot tell whether it committed.
 */
@Service
@Transactional
public class Attempts {
    private static final int LIMIT = 3;
    private static final Logger LOG = LoggerFactory.getLogger(Attempts.class);

    private final JobRepository rows;
    private final Jobs jobs;
    private final JobQueue queue;
    private final ProgressLog progressLog;
    private final JobMetrics metrics;
    private final UnclaimedFiles unclaimed;

    Attempts(
            JobRepository rows,
            Jobs jobs,
            JobQueue queue,
            ProgressLog progressLog,
            JobMetrics metrics,
            UnclaimedFiles unclaimed) {
        this.unclaimed = unclaimed;
        this.rows = rows;
        this.jobs = jobs;
        this.queue = queue;
        this.progressLog = progressLog;
        this.metrics = metrics;
    }

    /** Empty if the job no longer waits, or the claim has passed to another worker. */
    public Optional<Attempt> begin(Execution claim) {
        return claimed(claim).filter(job -> job.state() == JobState.QUEUED).map(job -> {
            job.start();
            queue.takeTurn(job);
            return new Attempt(job);
        });
    }

    /** Publishes results that are already stored. False if they are not the job's results, and never will be. */
    public boolean succeed(Attempt attempt, Outcome outcome, List<JobResult> results) {
        StoredJob job = rows.lock(attempt.job().id()).orElse(null);
        if (job != null && job.isRunning(attempt.number())) {
            unclaimed.claim(results.stream().map(JobResult::key).toList());
            job.succeed(outcome, results);
            jobs.ended(job);
            metrics.stagesTook(job, outcome.stageSeconds());
        }
        return job != null && job.state() == JobState.SUCCEEDED && job.attempt() == attempt.number();
    }

    public void fail(Attempt attempt, ApiProblem cause) {
        current(attempt).ifPresent(job -> fail(job, cause));
    }

    /** Fails a job that no worker has started, with a cause worded from it. */
    public void failWaiting(UUID id, Function<StoredJob, ApiProblem> cause) {
        rows.lock(id).filter(job -> job.state() == JobState.QUEUED).ifPresent(job -> fail(job, cause.apply(job)));
    }

    /** Returns the job to its place in the queue, without using up the attempt. */
    public void handBack(Attempt attempt) {
        current(attempt).ifPresent(job -> requeue(job, true, StoredJob.QUEUED_STAGE, Duration.ZERO));
    }

    /** Has the job tried again later, without using up the attempt, and shows the client why it waits. */
    public void waitForStorage(Attempt attempt, Duration wait) {
        current(attempt).ifPresent(job -> requeue(job, true, "waiting for storage", wait));
    }

    /** Uses up the attempt. If it was the last, the job fails with this cause. */
    public void retryOrFail(Attempt attempt, ApiProblem cause) {
        current(attempt).ifPresent(job -> interrupt(job, cause));
    }

    /**
     * Ends a claim, whether its worker finished with it or died: the queue's row goes, or is put back if the job still
     * has to run. A job that is still marked as running was cut short, and has used up an attempt.
     */
    public void release(Execution claim, ExecutionOperations<Void> row) {
        Optional<StoredJob> found = rows.lock(UUID.fromString(claim.getId()));
        if (!queue.holds(claim)) {
            return;
        }
        found.filter(job -> job.state() == JobState.RUNNING)
                .ifPresent(job -> interrupt(
                        job,
                        Failure.TOO_MANY_ATTEMPTS.because("The worker died each of the " + LIMIT
                                + " times that it ran this job, perhaps for lack of memory. Ask the operator to look"
                                + " at the workers' logs, then run it again.")));
        found.filter(job -> job.state() == JobState.QUEUED)
                .ifPresentOrElse(
                        job -> row.reschedule(ExecutionComplete.simulatedSuccess(Instant.now()), job.dueAt()),
                        row::remove);
        rows.flush();
        queue.rankFront();
    }

    private void interrupt(StoredJob job, ApiProblem ifLast) {
        JobLog.about(job.id(), () -> LOG.warn("Attempt {} of {} was cut short", job.attemptsUsed(), LIMIT));
        metrics.interruptions().increment();
        if (job.attemptsUsed() >= LIMIT) {
            fail(job, ifLast);
        } else {
            requeue(job, false, StoredJob.QUEUED_STAGE, Duration.ZERO);
        }
    }

    private void requeue(StoredJob job, boolean refundAttempt, String stage, Duration wait) {
        job.requeue(refundAttempt, stage, wait);
        progressLog.clear(job.id());
    }

    private void fail(StoredJob job, ApiProblem cause) {
        job.end(JobState.FAILED, cause);
        jobs.ended(job);
    }

    private Optional<StoredJob> claimed(Execution claim) {
        return rows.lock(UUID.fromString(claim.getId())).filter(_ -> queue.holds(claim));
    }

    private Optional<StoredJob> current(Attempt attempt) {
        return rows.lock(attempt.job().id()).filter(job -> job.isRunning(attempt.number()));
    }
}
