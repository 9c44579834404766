package org.relaxmap.service.jobs;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Service;

/**
 * The waiting jobs. Clients take turns, and each offers its own jobs by priority and then by age. Only a priority that
 * the operator has granted goes before that. Each job has a row in db-scheduler's table.
 */
@Service
public class JobQueue {
    public static final String TABLE = "reconstruction_tasks";
    public static final String TASK = "reconstruct";

    /** The one statement of the order. Starting the first job leaves the others in the order that they had. */
    private static final String WITH_QUEUE = """
            with queue as (
                select id, due_at <= greatest(created_at, now()) as due,
                    row_number() over (order by precedence desc, round, taken_at nulls first, since, client) as place
                from (
                    select id, client, precedence, due_at, created_at, min(due_at) over own as since,
                        row_number() over (own order by priority desc, due_at, seq) as round
                    from job where state = 'QUEUED' window own as (partition by client, precedence)
                ) waiting left join client_turn using (client)
            )
            """;

    /** How many jobs the scheduler is told the order of. Telling it all would rewrite every row at each change. */
    private static final int FRONT = 32;

    /** The order takes a sort of the whole queue, which hundreds of status requests a second must not each repeat. */
    private static final Duration PLACES_KEPT = Duration.ofMillis(250);

    private final JdbcClient sql;
    private final SchedulerClient scheduler;
    private volatile @Nullable Places known;

    /** An application event, so that a worker in the same process need not wait for its next poll. */
    public record Added() {}

    private record Places(Map<UUID, Long> byJob, long readAtNanos) {
        boolean serve(List<UUID> jobs) {
            return System.nanoTime() - readAtNanos < PLACES_KEPT.toNanos()
                    && byJob.keySet().containsAll(jobs);
        }
    }

    JobQueue(JdbcClient sql, DataSource database) {
        this.sql = sql;
        this.scheduler = SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(database))
                .tableName(TABLE)
                .enablePriority()
                .build();
    }

    /** In the caller's transaction. */
    void add(StoredJob job) {
        scheduler.scheduleIfNotExists(
                new TaskInstance.Builder<Void>(TASK, job.id().toString())
                        .priority(0)
                        .build(),
                job.dueAt());
        rankFront();
    }

    /** A row that a worker has claimed is left for that worker to remove. */
    void remove(UUID job) {
        sql.sql("delete from " + TABLE + " where task_name = ? and task_instance = ? and not picked")
                .params(TASK, job.toString())
                .update();
        known = null;
    }

    /** Sends the job's client to the back of the line. */
    void takeTurn(StoredJob job) {
        sql.sql("""
                insert into client_turn values (?, clock_timestamp())
                on conflict (client) do update set taken_at = excluded.taken_at""").param(job.client().name()).update();
        known = null;
    }

    /**
     * Has the scheduler claim the front of the queue in its order. This is only a hint, so a row that is locked can be
     * passed over: a job that is claimed out of turn is released, which calls this again.
     */
    void rankFront() {
        sql.sql(WITH_QUEUE + """
                , stale as (
                    select task_instance, rank from reconstruction_tasks join (
                        select id, greatest(0, :front + 1 - row_number() over (order by due desc, place)) as rank from queue
                    ) wanted on task_name = :task and task_instance = id::text
                    where priority is distinct from rank for update of reconstruction_tasks skip locked
                )
                update reconstruction_tasks task set priority = rank from stale
                where task_name = :task and task.task_instance = stale.task_instance""").param("front", FRONT).param("task", TASK).update();
    }

    /** Whether no one has taken over a claim since it was made, and keeps it so until the transaction ends. */
    boolean holds(Execution claim) {
        return sql.sql("select 1 from " + TABLE
                        + " where task_name = ? and task_instance = ? and version = ? for update")
                .params(TASK, claim.getId(), claim.version)
                .query(Integer.class)
                .optional()
                .isPresent();
    }

    /** The places, from 1, of those of the jobs that are waiting. */
    public Map<UUID, Long> positions(List<StoredJob> jobs) {
        List<UUID> waiting = jobs.stream()
                .filter(job -> job.state() == JobState.QUEUED)
                .map(StoredJob::id)
                .toList();
        if (waiting.isEmpty()) {
            return Map.of();
        }
        Places kept = known;
        Map<UUID, Long> places = (kept != null && kept.serve(waiting) ? kept : readPlaces()).byJob();
        // One that has started since it was read was at the front.
        return waiting.stream().collect(Collectors.toMap(id -> id, id -> places.getOrDefault(id, 1L)));
    }

    private Places readPlaces() {
        var places = new Places(new HashMap<>(), System.nanoTime());
        sql.sql(WITH_QUEUE + "select id, place from queue").query(row -> {
            places.byJob().put(row.getObject(1, UUID.class), row.getLong(2));
        });
        known = places;
        return places;
    }

    /** Whether a due job is ahead of this one that the claim's worker could start first: one that no other has claimed. */
    public boolean wouldOvertake(StoredJob job, Execution claim) {
        return sql.sql(WITH_QUEUE + """
                select exists (
                    select from queue join reconstruction_tasks on task_name = :task and task_instance = id::text
                    where place < (select place from queue where id = :job) and due and (not picked or picked_by = :worker))""")
                .param("task", TASK)
                .param("job", job.id())
                .param("worker", claim.pickedBy)
                .query(Boolean.class)
                .single();
    }

    /** The waiting jobs that need more than this. */
    public List<UUID> needingMoreThan(long memoryBytes) {
        return sql.sql("select id from job where state = 'QUEUED' and memory_bytes > ?")
                .param(memoryBytes)
                .query((row, _) -> row.getObject(1, UUID.class))
                .list();
    }
}
