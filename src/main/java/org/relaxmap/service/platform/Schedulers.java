package org.relaxmap.service.platform;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerBuilder;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.Task;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/** What our db-scheduler instances have in common. */
@ConfigurationProperties("relaxmap")
public record Schedulers(Duration heartbeat) {
    private static final int MISSED_HEARTBEATS = 5;
    private static final int POLLS_PER_HEARTBEAT = 6;
    private static final Duration MAX_POLL = Duration.ofMillis(500);

    public Schedulers {
        if (heartbeat.toMillis() < 100) {
            throw new BadSettingException("RELAXMAP_HEARTBEAT must be 100ms or more, with a unit, as 3s.");
        }
    }

    /** Work is taken for dead after this much silence. Others look every two heartbeats. */
    public Duration silence() {
        return heartbeat.multipliedBy(MISSED_HEARTBEATS);
    }

    /** Its client calls join the caller's transaction, and it claims no more than it can start at once. */
    public SchedulerBuilder builder(DataSource database, List<Task<?>> tasks, int threads) {
        Duration poll = heartbeat.dividedBy(POLLS_PER_HEARTBEAT);
        return Scheduler.create(new TransactionAwareDataSourceProxy(database), tasks)
                // The default asks DNS for the host's name, and is the same for two processes on one host.
                .schedulerName(new SchedulerName.Fixed(UUID.randomUUID().toString()))
                .threads(threads)
                .pollUsingLockAndFetch(0.99, 1)
                .pollingInterval(poll.compareTo(MAX_POLL) < 0 ? poll : MAX_POLL)
                .heartbeatInterval(heartbeat)
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(Duration.ofSeconds(4));
    }
}
