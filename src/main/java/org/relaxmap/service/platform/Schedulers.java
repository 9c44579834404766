package org.relaxmap.service.platform;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerBuilder;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.Task;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/** What our db-scheduler instances have in common. */
public final class Schedulers {
    private static final Duration HEARTBEAT = Duration.ofSeconds(3);
    private static final int MISSED_HEARTBEATS = 5;

    /** Work is taken for dead after this much silence. Others look every two heartbeats, so they notice within 21 s. */
    public static final Duration SILENCE = HEARTBEAT.multipliedBy(MISSED_HEARTBEATS);

    private Schedulers() {}

    /** Its client calls join the caller's transaction, and it claims no more than it can start at once. */
    public static SchedulerBuilder builder(DataSource database, List<Task<?>> tasks, int threads) {
        return Scheduler.create(new TransactionAwareDataSourceProxy(database), tasks)
                // The default asks DNS for the host's name, and is the same for two processes on one host.
                .schedulerName(new SchedulerName.Fixed(UUID.randomUUID().toString()))
                .threads(threads)
                .pollUsingLockAndFetch(0.99, 1)
                .pollingInterval(Duration.ofMillis(500))
                .heartbeatInterval(HEARTBEAT)
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(Duration.ofSeconds(4));
    }
}
