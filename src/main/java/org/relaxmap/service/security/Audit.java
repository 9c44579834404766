package org.relaxmap.service.security;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.web.Page;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The trail of who submitted, downloaded and deleted what. */
@Service
public class Audit {
    private final JdbcClient sql;

    record Event(
            long id,
            Instant at,
            String client,
            @Nullable String keyId,
            String action,
            String subject,
            @Nullable String address) {}

    Audit(JdbcClient sql) {
        this.sql = sql;
    }

    /**
     * Adds to the trail, in the caller's transaction if there is one.
     *
     * @param action as {@code job.submit}
     * @param subject the id of a job, upload or key, then for a part of it a slash and the part; never a user's text
     */
    public void record(Client client, String action, String subject) {
        String address = RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                ? current.getRequest().getRemoteAddr()
                : null;
        sql.sql("insert into audit_event (client, action, subject, address, key_id) values (?, ?, ?, ?, ?)")
                .param(client.name())
                .param(action)
                .param(subject)
                .param(address)
                .param(Grant.current().map(Grant::keyId).orElse(null))
                .update();
    }

    Page<Event> visibleTo(Client client, @Nullable UUID subject, Page.Request request) {
        List<Event> events = sql.sql("select * from audit_event where id < :before"
                        + (client.isAdmin() ? "" : " and client = :client")
                        + (subject == null ? "" : " and left(subject, 36) = :subject")
                        + " order by id desc limit :rows")
                .param("before", request.before())
                .param("client", client.name())
                .param("subject", String.valueOf(subject))
                .param("rows", request.rows())
                .query(new SimplePropertyRowMapper<>(Event.class))
                .list();
        return request.page(events, Event::id);
    }
}
