package org.relaxmap.deployment;

import static org.relaxmap.deployment.Waits.until;

import java.sql.SQLException;
import org.relaxmap.service.Api;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Stops one client's jobs at an exact moment, so that a process can be killed there. A trigger in the test's database
 * waits for a lock that the test holds; the service knows nothing of it.
 */
final class Gate implements AutoCloseable {
    /** At a commit, the change goes through even if its process has died, which never learns of it. */
    enum At {
        ACCEPTING("insert", "true", false),
        COMMIT_OF_ACCEPTING("insert", "true", true),
        ITERATING("update", "new.iteration > old.iteration", false),
        PUBLISHING("update", "new.state = 'SUCCEEDED'", false),
        COMMIT_OF_PUBLISHING("update", "new.state = 'SUCCEEDED'", true);

        private final String trigger;

        At(String event, String condition, boolean atCommit) {
            trigger =
                    "create constraint trigger \"%s\" after %s on job %s for each row when (%s) execute function hold()"
                            .formatted(name(), event, atCommit ? "initially deferred" : "", condition);
        }
    }

    private final SingleConnectionDataSource connection;
    private final JdbcClient sql;

    /** Once, after the service has made its tables. */
    static void install(Database database) {
        database.sql().sql("""
                create function hold() returns trigger language plpgsql as $$ begin
                    perform pg_advisory_xact_lock_shared(hashtext(tg_name), hashtext(new.client));
                    return null;
                end $$""").update();
        for (At moment : At.values()) {
            database.sql().sql(moment.trigger).update();
        }
    }

    Gate(Database database, At moment, Api client) throws SQLException {
        connection = new SingleConnectionDataSource(database.connections().getConnection(), true);
        sql = JdbcClient.create(connection);
        sql.sql("select pg_advisory_lock(hashtext(?), hashtext(?))")
                .params(moment.name(), client.name())
                .query()
                .singleRow();
    }

    void awaitArrival() {
        until(
                "a job reaches the gate",
                () -> sql.sql(
                                "select exists (select from pg_stat_activity where pg_backend_pid() = any(pg_blocking_pids(pid)))")
                        .query(Boolean.class)
                        .single());
    }

    /** Opens it. */
    @Override
    public void close() {
        connection.destroy();
    }
}
