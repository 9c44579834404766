package org.relaxmap.service.worker;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.relaxmap.service.jobs.Attempts;
import org.relaxmap.service.jobs.JobLog;
import org.relaxmap.service.jobs.JobQueue;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.platform.DatabaseSettings;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.platform.Schedulers;
import org.relaxmap.service.platform.Schema;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Claims jobs while it has room for them, and revives those of workers that have died. */
@Component
class Worker implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final int TURN_LOOKS = 10;
    private static final Duration TURN_PAUSE = Duration.ofMillis(20);
    /** The connection pool's longest pause between tries to reach a database that was away. */
    private static final Duration RECONNECTING = Duration.ofSeconds(5);

    private final JobQueue queue;
    private final Attempts attempts;
    private final Runner runner;
    private final Schema schema;
    private final JdbcClient sql;
    private final boolean enabled;
    private final boolean soleWorker;
    private final Duration silence;
    private final Duration drain;
    private final Scheduler scheduler;
    private final MemoryBudget memory;
    private final ScheduledExecutorService screener = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().daemon().name("queue-screener").factory());
    private volatile boolean running;
    private volatile boolean retired;

    Worker(
            Jobs jobs,
            JobQueue queue,
            Attempts attempts,
            Runner runner,
            Schema schema,
            JdbcClient sql,
            DataSource database,
            DatabaseSettings databaseSettings,
            Roles roles,
            Schedulers schedulers,
            MeterRegistry metrics,
            WorkerSettings settings) {
        this.silence = schedulers.silence();
        this.drain = settings.drain();

        this.queue = queue;
        this.attempts = attempts;
        this.runner = runner;
        this.schema = schema;
        this.sql = sql;
        this.enabled = roles.worker();
        this.soleWorker = databaseSettings.embedded();
        Task<Void> task = Tasks.custom(JobQueue.TASK, Void.class)
                .onFailure((failed, row) -> attempts.release(failed.getExecution(), row))
                .onDeadExecution((dead, row) -> revive(dead.getExecution(), row))
                .execute((_, context) -> {
                    Execution claim = context.getExecution();
                    UUID id = UUID.fromString(claim.getId());
                    if (!retireIfOutdated()) {
                        JobLog.about(id, () -> jobs.find(id).ifPresent(job -> runIfItFits(job, claim)));
                    }
                    return (_, row) -> attempts.release(claim, row);
                });
        this.scheduler = schedulers
                .builder(database, List.of(task), settings.jobs())
                .tableName(JobQueue.TABLE)
                .enablePriority()
                .build();
        this.memory = new MemoryBudget(settings.memoryBytes(), this::setClaiming);
        Gauge.builder("relaxmap.worker.jobs", runner::jobs)
                .description("Jobs that this process is running")
                .register(metrics);
    }

    private void runIfItFits(StoredJob job, Execution claim) {
        if (job.memoryBytes() > memory.totalBytes()) {
            attempts.failWaiting(job.id(), memory::tooLarge);
            return;
        }
        // A job that was cut short runs alone: if it is what kills workers, it must not use up others' attempts.
        long bytes = job.attemptsUsed() > 0 ? memory.totalBytes() : job.memoryBytes();
        if (awaitTurn(job, claim) && running && memory.tryTake(bytes)) {
            try {
                attempts.begin(claim).ifPresent(runner::run);
            } finally {
                memory.giveBack(bytes);
            }
        }
    }

    /** Jobs start in the queue's order, even when claimed together, so that small ones never starve a large one. */
    private boolean awaitTurn(StoredJob job, Execution claim) {
        for (int looks = 0; looks < TURN_LOOKS; looks++) {
            if (!queue.wouldOvertake(job, claim)) {
                return true;
            }
            LockSupport.parkNanos(TURN_PAUSE.toNanos());
        }
        return false;
    }

    /** Jobs that are running go on to their end. All others are for the version that has migrated the database. */
    private boolean retireIfOutdated() {
        if (schema.hasOutgrownUs()) {
            retired = true;
            setClaiming(false);
        }
        return retired;
    }

    private void setClaiming(boolean claiming) {
        if (claiming && running && !retired) {
            scheduler.resume();
        } else {
            scheduler.pause();
        }
    }

    /** Silence while the database was down says nothing about a worker, so it then gets time to speak again. */
    private void revive(Execution claim, ExecutionOperations<Void> row) {
        if (!runner.isRunning(UUID.fromString(claim.getId())) && (soleWorker || !databaseJustRestarted())) {
            attempts.release(claim, row);
        }
    }

    private boolean databaseJustRestarted() {
        return sql.sql("select extract(epoch from now() - pg_postmaster_start_time()) < ?")
                .param(silence.plus(RECONNECTING).toMillis() / 1e3)
                .query(Boolean.class)
                .single();
    }

    private void reviewQueue() {
        // The job that did not fit may have gone, or a smaller one may now be ahead of it.
        setClaiming(true);
        try {
            if (!retireIfOutdated()) {
                // A job that can never fit should not have to reach the front of the queue to learn it.
                queue.needingMoreThan(memory.totalBytes()).forEach(id -> attempts.failWaiting(id, memory::tooLarge));
            }
        } catch (RuntimeException e) {
            LOG.debug("Could not screen the queue: {}", e.toString());
        }
    }

    @EventListener(JobQueue.Added.class)
    void wake() {
        if (running) {
            scheduler.triggerCheckForDueExecutions();
        }
    }

    @Override
    public boolean isAutoStartup() {
        return enabled;
    }

    @Override
    public void start() {
        if (soleWorker) {
            // Whatever is claimed was claimed by a process that is gone, so there is no need to wait out its silence.
            sql.sql("update " + JobQueue.TABLE + " set last_heartbeat = 'epoch' where picked")
                    .update();
        }
        running = true;
        scheduler.start();
        var _ = screener.scheduleWithFixedDelay(this::reviewQueue, 1, 1, TimeUnit.SECONDS);
        LOG.info("The worker has {} MiB of memory for jobs", memory.totalBytes() >> 20);
    }

    @Override
    public void stop() {
        running = false;
        scheduler.pause();
        screener.shutdown();
        finishRunningJobs();
        runner.stop();
        scheduler.stop();
    }

    /** An autoscaler cannot tell a busy worker from an idle one, so the one that it picks may finish first. */
    private void finishRunningJobs() {
        if (runner.jobs() > 0 && drain.isPositive()) {
            LOG.info("Taking no more jobs, and finishing the running ones for up to {} s", drain.toSeconds());
        }
        for (Instant end = Instant.now().plus(drain);
                runner.jobs() > 0 && Instant.now().isBefore(end); ) {
            LockSupport.parkNanos(TURN_PAUSE.toNanos());
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
