package org.relaxmap.service.jobs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Named;
import org.relaxmap.service.web.Page;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** All clients' jobs, for the administrator. It reads no column that holds a client's text or a result. */
@Service
public class Overview {
    private static final Pattern CURSOR = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

    private final JdbcClient sql;

    /** How the list is sorted. */
    public enum Sorting implements Named {
        NEWEST("seq < :seq", "seq desc"),
        OLDEST("seq > :seq", "seq"),
        LARGEST("(stored_bytes, seq) < (:bytes, :seq)", "stored_bytes desc, seq desc");

        private final String afterCursor;
        private final String orderBy;

        Sorting(String afterCursor, String orderBy) {
            this.afterCursor = afterCursor;
            this.orderBy = orderBy;
        }
    }

    /** The JobOutline of openapi.yaml. */
    public record JobOutline(
            UUID id,
            @JsonIgnore long seq,
            String client,
            JobState state,
            int priority,
            int attempts,
            long ageSeconds,
            long storedBytes,
            long memoryBytes,
            Instant createdAt,
            @Nullable Instant startedAt,
            @Nullable Instant finishedAt) {}

    public record StateTotal(JobState state, long jobs, long storedBytes) {}

    Overview(JdbcClient sql) {
        this.sql = sql;
    }

    public Page<JobOutline> page(
            @Nullable JobState state,
            @Nullable String client,
            Sorting sorting,
            @Nullable Integer limit,
            @Nullable String cursor) {
        Page.Request request = Page.Request.of(limit, null);
        Matcher after = CURSOR.matcher(cursor == null || cursor.isEmpty() ? "0-0" : cursor);
        if (!after.matches()) {
            throw Page.badCursor();
        }
        long seq = Long.parseLong(after.group(2));
        List<JobOutline> rows = sql.sql("""
                        select id, seq, client, state, priority, attempts_used as attempts, stored_bytes, memory_bytes,
                            greatest(0, extract(epoch from now() - created_at))::bigint as age_seconds,
                            created_at, started_at, finished_at
                        from job"""
                        + where(client)
                        + (state == null ? "" : " and state = :state")
                        + (seq == 0 ? "" : " and " + sorting.afterCursor)
                        + " order by " + sorting.orderBy + " limit :rows")
                .param("client", client)
                .param("state", state == null ? null : state.name())
                .param("bytes", Long.parseLong(after.group(1)))
                .param("seq", seq)
                .param("rows", request.rows())
                .query(new SimplePropertyRowMapper<>(JobOutline.class))
                .list();
        int toEarlierRow = sorting == Sorting.OLDEST ? -1 : 1;
        return request.page(
                rows,
                first -> first.storedBytes() + "-" + (first.seq() + toEarlierRow),
                last -> last.storedBytes() + "-" + last.seq());
    }

    public List<StateTotal> totals(@Nullable String client) {
        return sql
                .sql("select state, count(*), sum(stored_bytes) from job" + where(client) + " group by state")
                .param("client", client)
                .query((row, _) -> new StateTotal(JobState.valueOf(row.getString(1)), row.getLong(2), row.getLong(3)))
                .list()
                .stream()
                .sorted(Comparator.comparing(StateTotal::state))
                .toList();
    }

    private static String where(@Nullable String client) {
        return client == null ? " where true" : " where client = :client";
    }
}
