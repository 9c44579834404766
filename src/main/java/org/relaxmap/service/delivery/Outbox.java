package org.relaxmap.service.delivery;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;

/**
 * The durable record of deliveries. A pending one always has a task for its next attempt, saved in the same
 * transaction and named by the row's ticket. Each attempt has a task of its own, so queueing never races with the
 * removal of the last one.
 */
@Repository
class Outbox {
    static final TaskDescriptor<Void> ATTEMPT = TaskDescriptor.of("delivery");

    private final JdbcClient sql;
    private final SchedulerClient scheduler;

    Outbox(JdbcClient sql, SchedulerClient scheduler) {
        this.sql = sql;
        this.scheduler = scheduler;
    }

    @Transactional
    void add(UUID jobId, Delivery.Kind kind, String name) {
        insert(jobId, kind, name, Delivery.State.PENDING, null).ifPresent(added -> postpone(added, Instant.now()));
    }

    void addSkipped(UUID jobId, Delivery.Kind kind, String name, String reason) {
        var _ = insert(jobId, kind, name, Delivery.State.SKIPPED, reason);
    }

    /**
     * Queues a push, whatever became of an earlier one to this destination. One that is under way is left to go on, and
     * the time of the last arrival is kept, since the archive has those maps whatever happens now.
     */
    @Transactional
    void send(UUID jobId, String destination) {
        add(jobId, Delivery.Kind.DESTINATION, destination);
        sql.sql("""
                update delivery set state = 'PENDING', queued_at = now(), attempts = 0, error = null, failed_step = null
                where job_id = ? and kind = 'DESTINATION' and name = ? and (state <> 'PENDING' or next_attempt_at > ?)
                returning *""")
                .params(jobId, destination, Timestamp.from(Instant.now()))
                .query(Delivery.class)
                .optional()
                .ifPresent(delivery -> postpone(delivery, Instant.now()));
    }

    List<Delivery> of(Collection<UUID> jobIds) {
        return sql.sql("select * from delivery where job_id in (:jobs) order by kind, name")
                .param("jobs", jobIds)
                .query(new SimplePropertyRowMapper<>(Delivery.class))
                .list();
    }

    /** The delivery that a task stands for, unless it was erased, ended or queued anew since. */
    Optional<Delivery> due(String taskId) {
        return sql.sql("select * from delivery where id = ? and ticket = ? and state = 'PENDING'")
                .param(UUID.fromString(taskId.substring(0, taskId.indexOf('/'))))
                .param(Integer.parseInt(taskId.substring(taskId.indexOf('/') + 1)))
                .query(Delivery.class)
                .optional();
    }

    void delivered(Delivery delivery) {
        sql.sql("""
                update delivery set state = 'DELIVERED', attempts = attempts + 1, delivered_at = now(),
                    next_attempt_at = null, error = null, failed_step = null
                where id = ?""").param(delivery.id()).update();
    }

    /** Ends the delivery as failed, unless there is a time for the next attempt. */
    @Transactional
    void failed(Delivery delivery, DeliveryException failure, Optional<Instant> nextAttempt) {
        int rows = sql.sql("""
                update delivery set state = ?, attempts = attempts + 1, error = ?, failed_step = ?, next_attempt_at = null
                where id = ? and ticket = ? and state = 'PENDING'""")
                .params(
                        nextAttempt.isPresent() ? "PENDING" : "FAILED",
                        String.valueOf(failure.getMessage()),
                        failure.step().name(),
                        delivery.id(),
                        delivery.ticket())
                .update();
        if (rows == 1) {
            nextAttempt.ifPresent(time -> postpone(delivery, time));
        }
    }

    /** Queues an attempt in place of the one that {@code delivery} holds the ticket for. */
    @Transactional
    void postpone(Delivery delivery, Instant time) {
        int ticket = delivery.ticket() + 1;
        int rows = sql.sql(
                        "update delivery set ticket = ?, next_attempt_at = ? where id = ? and ticket = ? and state = 'PENDING'")
                .params(ticket, Timestamp.from(time), delivery.id(), delivery.ticket())
                .update();
        if (rows == 1) {
            scheduler.scheduleIfNotExists(
                    ATTEMPT.instance(delivery.id() + "/" + ticket).scheduledTo(time));
        }
    }

    /** Starts afresh with a delivery that has failed or is waiting. One that is due or under way is left to go on. */
    @Transactional
    void restart(UUID id) {
        Instant now = Instant.now();
        sql.sql("""
                update delivery set state = 'PENDING', queued_at = :now
                where id = :id and (state = 'FAILED' or next_attempt_at > :now) returning *""")
                .param("id", id)
                .param("now", Timestamp.from(now))
                .query(Delivery.class)
                .optional()
                .ifPresent(delivery -> postpone(delivery, now));
    }

    private Optional<Delivery> insert(
            UUID jobId, Delivery.Kind kind, String name, Delivery.State state, @Nullable String error) {
        return sql.sql("""
                insert into delivery (id, job_id, kind, name, state, queued_at, error) values (?, ?, ?, ?, ?, ?, ?)
                on conflict do nothing returning *""")
                .params(UUID.randomUUID(), jobId, kind.name(), name, state.name(), Timestamp.from(Instant.now()))
                .param(error)
                .query(Delivery.class)
                .optional();
    }
}
