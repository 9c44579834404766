package org.relaxmap.service.worker;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.Uncheck;
import org.relaxmap.engine.DivergedException;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.ResultFile;
import org.relaxmap.pipeline.TooLittleMemoryException;
import org.relaxmap.service.jobs.Attempt;
import org.relaxmap.service.jobs.Attempts;
import org.relaxmap.service.jobs.Failure;
import org.relaxmap.service.jobs.JobLog;
import org.relaxmap.service.jobs.JobResult;
import org.relaxmap.service.jobs.ProgressLog;
import org.relaxmap.service.jobs.Reconstructor;
import org.relaxmap.service.platform.Outages;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.service.platform.StorageFullException;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiProblem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Runs attempts to their end: results stored and published, a failure with its cause, or the job back in the queue. */
@Component
class Runner {
    private static final Logger LOG = LoggerFactory.getLogger(Runner.class);

    private final Attempts attempts;
    private final ProgressLog progressLog;
    private final Reconstructor reconstructor;
    private final Storage storage;
    private final Erasures erasures;
    private final Scratch scratch;
    private final WorkerSettings settings;
    private final Map<Attempt, Reporter> running = new ConcurrentHashMap<>();
    private volatile boolean stopping;

    Runner(
            Attempts attempts,
            ProgressLog progressLog,
            Reconstructor reconstructor,
            Storage storage,
            Erasures erasures,
            Scratch scratch,
            WorkerSettings settings) {
        this.attempts = attempts;
        this.progressLog = progressLog;
        this.reconstructor = reconstructor;
        this.storage = storage;
        this.erasures = erasures;
        this.scratch = scratch;
        this.settings = settings;
    }

    void run(Attempt attempt) {
        try (var reporter = new Reporter(progressLog, attempt)) {
            running.put(attempt, reporter);
            if (stopping) {
                attempts.handBack(attempt);
                return;
            }
            LOG.info("Attempt {} started", attempt.job().attemptsUsed());
            Niceness.lowerThisThread();
            BooleanSupplier ending = compute(attempt, reporter);
            boolean published = Uncheck.get(() -> untilDatabaseAnswers(() -> {
                reporter.save();
                return ending.getAsBoolean();
            }));
            if (!published) {
                erasures.discardUnclaimed(attempt.resultPrefix());
            }
        } finally {
            running.remove(attempt);
        }
    }

    /** Returns the change that ends the attempt, which answers whether it published results. */
    private BooleanSupplier compute(Attempt attempt, Reporter reporter) {
        try (Scratch.Folder folder = scratch.newFolder()) {
            if (storage.list(attempt.resultPrefix()).findAny().isPresent()) {
                LOG.warn(
                        "This attempt has run before, so the database is older than the store. Its results are left alone");
                return unpublished(() -> attempts.handBack(attempt));
            }
            Inputs inputs = attempt.fetchInputs(storage, folder);
            Path out = folder.path().resolve("results");
            Outcome outcome =
                    reconstructor.run(inputs, attempt.job().options(), out, settings.threadsPerJob(), reporter);
            List<JobResult> results = new ArrayList<>();
            for (ResultFile file : outcome.files()) {
                reporter.checkpoint();
                Storage.Written stored = untilDatabaseAnswers(
                        () -> storage.write(attempt.resultPrefix() + file.name(), out.resolve(file.name())));
                results.add(new JobResult(file.name(), stored.key(), stored.size(), stored.sha256()));
            }
            return () -> attempts.succeed(attempt, outcome, results);
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            return unpublished(reporter.isStopped() ? stopped(attempt) : failed(attempt, e));
        }
    }

    private static BooleanSupplier unpublished(Runnable ending) {
        return () -> {
            ending.run();
            return false;
        };
    }

    /** Handing back changes nothing unless the attempt is still current, as when this process is stopping. */
    private Runnable stopped(Attempt attempt) {
        LOG.info("Stopped: the job was cancelled, erased, handed back or taken over");
        return () -> attempts.handBack(attempt);
    }

    private Runnable failed(Attempt attempt, Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (Outages.isStorageRefusal(failure)) {
            LOG.error("The storage refused the job's files: {}", failure.toString());
            ApiProblem cause = Failure.STORAGE_REFUSED.because("The storage refused to read or write the job's files."
                    + " The worker's log tells the operator why. Run the job again once that is mended.");
            return () -> attempts.fail(attempt, cause);
        }
        if (StorageFullException.isBehind(failure)
                || Outages.isStorageOutage(failure)
                || (failure instanceof IOException && !(failure instanceof NoSuchFileException))) {
            LOG.error("The storage is full or unreachable, so the job will be tried again: {}", failure.toString());
            return () -> attempts.waitForStorage(attempt, settings.storageRetry());
        }
        if (failure instanceof OutOfMemoryError) {
            // It may have been another job's doing. A second attempt runs alone.
            ApiProblem cause =
                    Failure.NOT_ENOUGH_MEMORY.because("The worker ran out of memory on this job, with a heap of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MiB. Give workers a larger heap, then run it again.");
            return () -> attempts.retryOrFail(attempt, cause);
        }
        ApiProblem cause = switch (failure) {
            case BadInputException _ -> Failure.BAD_INPUT.because(message);
            case DivergedException _ -> Failure.DIVERGED.because(message);
            case TooLittleMemoryException _ -> Failure.NOT_ENOUGH_MEMORY.because(message);
            case NoSuchFileException _ ->
                Failure.INPUTS_MISSING.because("The job's files are no longer in the storage. Submit them again.");
            default -> {
                LOG.error("The reconstruction failed unexpectedly", failure);
                yield Failure.INTERNAL_ERROR.because("The reconstruction failed unexpectedly ("
                        + failure.getClass().getSimpleName()
                        + "). The worker's log has the details, under the job's id.");
            }
        };
        return () -> attempts.fail(attempt, cause);
    }

    /** Finished work is worth keeping through a restart of the database. */
    private <T> T untilDatabaseAnswers(IOSupplier<T> step) throws IOException {
        while (true) {
            try {
                return step.get();
            } catch (RuntimeException e) {
                if (stopping || !Outages.isDatabaseOutage(e)) {
                    throw e;
                }
                LOG.warn("Waiting for the database, to end the attempt");
                LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            }
        }
    }

    int jobs() {
        return running.size();
    }

    boolean isRunning(UUID job) {
        return running.keySet().stream().anyMatch(attempt -> attempt.job().id().equals(job));
    }

    /** Hands every job back at once, in case the process ends before a run notices that it should stop. */
    void stop() {
        stopping = true;
        running.values().forEach(Reporter::stop);
        running.keySet()
                .forEach(attempt -> JobLog.about(attempt.job().id(), () -> {
                    try {
                        attempts.handBack(attempt);
                    } catch (RuntimeException e) {
                        LOG.warn("Could not hand the job back; it will be revived instead: {}", e.toString());
                    }
                }));
    }
}
