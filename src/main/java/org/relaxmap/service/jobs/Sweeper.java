package org.relaxmap.service.jobs;

import com.github.kagkarlsson.scheduler.task.helper.RecurringTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.relaxmap.service.storage.Storage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Erases what has outlived its retention period, and the files that crashes left with no job to name them. */
@Component
class Sweeper {
    private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);
    private static final int BATCH = 500;

    private final JobRepository rows;
    private final Jobs jobs;
    private final Storage storage;
    private final Retention retention;

    Sweeper(JobRepository rows, Jobs jobs, Storage storage, Retention retention) {
        this.rows = rows;
        this.jobs = jobs;
        this.storage = storage;
        this.retention = retention;
    }

    @Bean
    RecurringTask<Void> sweepTask() {
        return Tasks.recurring("sweep-jobs", FixedDelay.of(retention.sweepInterval()))
                .execute((_, _) -> {
                    try {
                        sweep(retention, Instant.now());
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
    }

    void sweep(Retention periods, Instant now) throws IOException {
        for (List<UUID> batch;
                !periods.results().isZero()
                        && !(batch = rows.endedBefore(now.minus(periods.results()), BATCH)).isEmpty(); ) {
            for (UUID id : batch) {
                jobs.expire(id);
            }
        }
        for (List<UUID> batch;
                !periods.rawData().isZero()
                        && !(batch = rows.withInputsEndedBefore(now.minus(periods.rawData()), BATCH)).isEmpty(); ) {
            for (UUID id : batch) {
                jobs.expireInputs(id);
            }
        }
        sweepOrphans(now.minus(periods.orphans()));
    }

    private void sweepOrphans(Instant before) throws IOException {
        storage.sweepUnfinishedWrites(before);
        int swept = 0;
        try (Stream<Storage.Entry> files = storage.list(JobKeys.ROOT)) {
            // A job's files are listed together, so its row is seldom fetched twice. Each is older than that fetch.
            Optional<Job> owner = Optional.empty();
            for (Iterator<Storage.Entry> all = files.iterator(); all.hasNext(); ) {
                Storage.Entry file = all.next();
                Optional<UUID> id = JobKeys.jobOf(file.key());
                if (id.isEmpty() || !file.modified().isBefore(before)) {
                    continue;
                }
                if (!owner.map(Job::id).equals(id)) {
                    owner = rows.find(id.get());
                }
                if (owner.filter(job -> job.needs(file.key())).isEmpty()) {
                    storage.delete(file.key());
                    swept++;
                }
            }
        }
        if (swept > 0) {
            LOG.info("Swept {} files that belonged to no job", swept);
        }
    }
}
