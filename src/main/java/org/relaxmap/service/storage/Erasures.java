package org.relaxmap.service.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.platform.Outages;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.JsonNamed;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/**
 * The only way in which a stored file is erased. The wish is recorded in the transaction that ends the file's use, and
 * stays recorded until the store has carried it out.
 */
@Service
public class Erasures {
    private static final Logger LOG = LoggerFactory.getLogger(Erasures.class);
    private static final int BATCH = 500;

    private final JdbcClient sql;
    private final Storage storage;
    private final UnclaimedFiles unclaimed;

    /** What a client had, and wants gone. */
    public enum Kind implements JsonNamed {
        JOB,
        INPUTS,
        UPLOAD
    }

    /** The Erasure of openapi.yaml. */
    public record Pending(
            UUID id,
            Kind kind,
            String client,
            Instant requestedAt,
            @Nullable String detail) {}

    /** @param version changes if the wish is made again, as it is by a writer whose bytes have come late */
    private record Wish(String target, String version) {}

    Erasures(JdbcClient sql, Storage storage, UnclaimedFiles unclaimed) {
        this.sql = sql;
        this.storage = storage;
        this.unclaimed = unclaimed;
    }

    /** Records, in the caller's transaction, that nothing under the prefix is wanted. */
    public void request(String prefix, Client client, Kind kind, UUID subject) {
        unclaimed.giveUpUnder(prefix);
        sql.sql("insert into erasure (target, client, kind, subject) values (?, ?, ?, ?) on conflict do nothing")
                .params(prefix, client.name(), kind.name(), subject)
                .update();
    }

    /** Erases what we wrote under a prefix and no one has claimed. What cannot be erased now is erased later. */
    public void discardUnclaimed(String prefix) {
        try {
            unclaimed.giveUpUnder(prefix);
            carryOut(prefix);
        } catch (RuntimeException e) {
            LOG.warn("Left unclaimed files for the sweep: {}", e.toString());
        }
    }

    /** Tries the erasures that are recorded under a prefix, once their transaction has committed. */
    public void carryOut(String prefix) {
        eraseAll(sql.sql("select target, xmin::text from erasure where starts_with(target, ?) order by target desc")
                .param(prefix));
    }

    /** Tries all that are due. */
    public void carryOutDue() {
        var due =
                sql.sql("select target, xmin::text from erasure where due_at <= now() order by due_at limit " + BATCH);
        for (boolean more = true; more; ) {
            more = eraseAll(due) == BATCH;
        }
    }

    /** Says how many it tried before the store turned out to be away, if it did. */
    private int eraseAll(JdbcClient.StatementSpec query) {
        List<Wish> wishes = query.query((row, _) -> new Wish(row.getString(1), row.getString(2)))
                .list();
        List<String> targets = wishes.stream().map(Wish::target).toList();
        for (int i = 0; i < targets.size(); i++) {
            String target = targets.get(i);
            try {
                if (target.endsWith("/")) {
                    storage.deletePrefix(target);
                } else {
                    storage.delete(target);
                }
                sql.sql("delete from erasure where target = ? and xmin::text = ?")
                        .params(target, wishes.get(i).version())
                        .update();
            } catch (IOException | UncheckedIOException e) {
                boolean refused = !Outages.isStorageOutage(e);
                LOG.warn("The erasure of {} is still pending: {}", target, e.toString());
                putOff(refused ? List.of(target) : targets.subList(i, targets.size()), refused);
                if (!refused) {
                    return i;
                }
            }
        }
        return targets.size();
    }

    /** An object lock may last for years, so the wait after a refusal grows with the erasure's age. */
    private void putOff(List<String> targets, boolean refused) {
        sql.sql("""
                        update erasure set refused = :refused, due_at = now() + interval '1 second'
                            + case when :refused then least((now() - requested_at) / 10, interval '1 hour') else '0' end
                        where target = any(:targets)""")
                .param("refused", refused)
                .param("targets", targets.toArray(String[]::new))
                .update();
    }

    /** The oldest of a client's erasures, or of everyone's for the administrator. */
    List<Pending> visibleTo(Client client) {
        return select(client.isAdmin() ? "true" : "client = :client")
                .param("client", client.name())
                .query((row, _) -> pendingIn(row))
                .list();
    }

    /** The client's own erasure of this prefix, unless it is done. */
    public Optional<Pending> pending(Client client, String prefix) {
        return select("client = :client and target = :prefix")
                .param("client", client.name())
                .param("prefix", prefix)
                .query((row, _) -> pendingIn(row))
                .optional();
    }

    private JdbcClient.StatementSpec select(String condition) {
        return sql.sql("select * from erasure where subject is not null and " + condition
                + " order by requested_at limit " + BATCH);
    }

    private static Pending pendingIn(ResultSet row) throws SQLException {
        Boolean refused = row.getObject("refused", Boolean.class);
        String cause = Boolean.TRUE.equals(refused)
                ? "The storage refuses to erase the files. The server's log tells the operator why."
                : "The storage cannot be reached. The files will be erased when it is back.";
        return new Pending(
                row.getObject("subject", UUID.class),
                Kind.valueOf(row.getString("kind")),
                row.getString("client"),
                row.getTimestamp("requested_at").toInstant(),
                refused == null ? null : cause);
    }
}
