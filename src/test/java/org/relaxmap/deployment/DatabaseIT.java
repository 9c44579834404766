package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.deployment.Waits.until;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The database as sites really have it: behind a pooler, failing over, and migrated by a later version. */
class DatabaseIT {
    @TempDir
    Path folder;

    private static int readiness(Api api) {
        return api.withKey(null).get("/actuator/health/readiness").status();
    }

    @Test
    void behindPgBouncerInTransactionModeAllWorksAndNothingStaysInItsSessions() throws IOException {
        try (Site site = new Site(folder)) {
            String pooled = startPgBouncer(site);
            Api client = Site.newClient(site.startWith("api,worker", Map.of("RELAXMAP_DATABASE_URL", pooled)));

            String job = client.start(Scans.quick(Scans.smallest(folder)));
            assertThat(IntStream.range(0, 100)
                            .parallel()
                            .map(_ -> client.get("/api/v1/jobs").status()))
                    .containsOnly(200);
            Scans.maps(client, job);
            client.delete(job).expect(204);

            assertThat(site.database().count("pg_locks where locktype = 'advisory'"))
                    .isZero();
            assertThat(JdbcClient.create(new DriverManagerDataSource(pooled, Database.USER, Database.PASSWORD))
                            .sql("show idle_in_transaction_session_timeout")
                            .query(String.class)
                            .single())
                    .isEqualTo("0");
        }
    }

    /** Returns its URL. Few server connections, taken in turn, make sure that no client keeps one. */
    private String startPgBouncer(Site site) throws IOException {
        int port = OutsideTool.freePort();
        // It will not run as root, so another user must be able to read its files.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path users = Files.writeString(
                folder.resolve("users.txt"), "\"%s\" \"%s\"\n".formatted(Database.USER, Database.PASSWORD));
        Path settings = Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                relaxmap = host=%s
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                user = nobody
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = transaction
                default_pool_size = 4
                server_round_robin = 1
                """.formatted(
                        site.database().address().replace(":", " port="), port, users));
        site.run(List.of("pgbouncer", settings.toString()), Map.of()).awaitLog("process up");
        return "jdbc:postgresql://127.0.0.1:" + port + "/relaxmap";
    }

    @Test
    void aProcessFollowsAFailoverByItselfAndGivesWayToANewerVersion() throws IOException {
        try (Site site = new Site(folder)) {
            Node api = site.start("api");
            Api client = Site.newClient(api);
            Form scan = Scans.quick(Scans.smallest(folder));
            JdbcClient sql = site.database().sql();

            // Sessions that begin now stay read-only, as those with a former primary do.
            sql.sql("alter database relaxmap set default_transaction_read_only = on")
                    .update();
            sql.sql("select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'relaxmap'")
                    .query()
                    .listOfRows();
            until("it reads again", () -> client.get("/api/v1/jobs").status() == 200);
            client.submit(scan).expectProblem(503, "unavailable");
            assertThat(readiness(client)).isEqualTo(503);
            sql.sql("begin read write; alter database relaxmap reset default_transaction_read_only; commit")
                    .update();
            until("it is ready again", () -> readiness(client) == 200);
            until("it writes again", () -> client.submit(scan).status() == 202);
            String job = "/api/v1/jobs/" + client.get("/api/v1/jobs").ids().getFirst();

            // The job is due only once the worker has started and the schema has changed.
            sql.sql("update reconstruction_tasks set execution_time = 'infinity'")
                    .update();
            Node worker = site.start("worker").ready();
            sql.sql("""
                    insert into flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)
                    values (999, '999', 'later', 'SQL', 'V999__later.sql', 'relaxmap', 0, true);
                    update reconstruction_tasks set execution_time = now()""").update();
            worker.awaitLog("takes no more work");
            client.submit(scan).expectProblem(503, "unavailable");
            client.get(job + "/exports/dicom.zip").expectProblem(503, "unavailable");
            assertThat(readiness(client)).isEqualTo(503);

            Node late = site.start("api,worker");
            late.awaitExit();
            assertThat(late.log()).contains("A newer Relaxmap has migrated the database to schema 999");
            assertThat(client.get(job).json().get("state").asString()).isEqualTo("queued");
        }
    }
}
