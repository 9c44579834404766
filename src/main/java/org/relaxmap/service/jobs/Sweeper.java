package org.relaxmap.service.jobs;

import com.github.kagkarlsson.scheduler.task.helper.RecurringTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.UnclaimedFiles;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Erases what has outlived its retention period, and the files that we began to store before a crash. */
@Component
record Sweeper(JobRepository rows, Jobs jobs, UnclaimedFiles unclaimed, Erasures erasures) {
    private static final int BATCH = 500;

    @Bean
    RecurringTask<Void> sweepTask(Retention retention) {
        return Tasks.recurring("sweep-jobs", FixedDelay.of(retention.sweepInterval()))
                .execute((_, _) -> sweep(retention, Instant.now()));
    }

    void sweep(Retention periods, Instant now) {
        expire(periods.results(), now, rows::endedBefore, jobs::expire);
        expire(periods.rawData(), now, rows::withInputsEndedBefore, jobs::expireInputs);
        unclaimed.giveUpSilentSince(now.minus(periods.orphans()));
        erasures.carryOutDue();
    }

    private static void expire(
            Duration period, Instant now, BiFunction<Instant, Integer, List<UUID>> due, Consumer<UUID> expiry) {
        for (boolean more = !period.isZero(); more; ) {
            List<UUID> batch = due.apply(now.minus(period), BATCH);
            batch.forEach(expiry);
            more = batch.size() == BATCH;
        }
    }
}
