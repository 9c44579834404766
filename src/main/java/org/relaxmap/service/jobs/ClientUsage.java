package org.relaxmap.service.jobs;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.web.Page;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** What each client has, for the administrator. Uploads count as they do against its limit: whole, until they expire. */
@Service
public class ClientUsage {
    /** A client exists only as a name on its keys, jobs and uploads. */
    private static final String CLIENTS = """
            select client, sum(keys) as keys, sum(jobs) as jobs, sum(queued) as queued_jobs, sum(running) as running_jobs,
                sum(uploads) as uploads, sum(upload_bytes) as upload_bytes, sum(job_bytes + upload_bytes) as stored_bytes,
                max(last_job_at) as last_job_at
            from (
                select client, 0 as keys, count(*) as jobs, count(*) filter (where state = 'QUEUED') as queued,
                    count(*) filter (where state = 'RUNNING') as running, sum(stored_bytes) as job_bytes,
                    max(created_at) as last_job_at, 0 as uploads, 0 as upload_bytes
                from job group by client
                union all
                select client, 0, 0, 0, 0, 0, null, count(*), sum(length) from upload where expires_at > now() group by client
                union all
                select client, count(*) filter (where revoked_at is null), 0, 0, 0, 0, null, 0, 0 from api_key group by client
            ) as part
            where client >= ? group by client order by client limit ?""";

    private final JdbcClient sql;

    /** The ClientOutline of openapi.yaml. */
    public record ClientOutline(
            String client,
            long keys,
            long jobs,
            long queuedJobs,
            long runningJobs,
            long uploads,
            long uploadBytes,
            long storedBytes,
            @Nullable Instant lastJobAt) {}

    public record UploadTotal(long count, long storedBytes) {}

    ClientUsage(JdbcClient sql) {
        this.sql = sql;
    }

    /** By name. A cursor is the name with which its page begins. */
    public Page<ClientOutline> page(@Nullable Integer limit, @Nullable String cursor) {
        String first = requireNonNullElse(cursor, "");
        if (!first.matches("\\P{Cc}*")) {
            throw Page.badCursor();
        }
        Page.Request request = Page.Request.of(limit, null);
        List<ClientOutline> rows = sql.sql(CLIENTS)
                .params(first, request.rows())
                .query(new SimplePropertyRowMapper<>(ClientOutline.class))
                .list();
        return request.page(rows, ClientOutline::client, _ -> rows.getLast().client());
    }

    /** @param client null for all */
    public UploadTotal uploads(@Nullable String client) {
        return sql.sql("select count(*), coalesce(sum(length), 0) from upload where expires_at > now()"
                        + (client == null ? "" : " and client = :client"))
                .param("client", client)
                .query((row, _) -> new UploadTotal(row.getLong(1), row.getLong(2)))
                .single();
    }
}
