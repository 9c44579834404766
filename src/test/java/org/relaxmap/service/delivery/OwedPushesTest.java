package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.TestDatabase;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** What the upgrade from 0.2.0 makes of pushes that had not arrived. */
class OwedPushesTest {
    @ParameterizedTest
    @CsvSource({"GOOD, PENDING FAILED", "DOUBTFUL, SKIPPED SKIPPED", ", SKIPPED SKIPPED"})
    void onlyThoseOfAGoodJobAndThoseAskedForGoOn(String verdict, String unasked) throws IOException {
        Map<String, String> settings = TestDatabase.create();
        var database = new DriverManagerDataSource(
                settings.get("relaxmap.database.url"),
                settings.get("relaxmap.database.user"),
                settings.get("relaxmap.database.password"));
        var sql = new JdbcTemplate(database);
        sql.execute(Files.readString(Path.of("src/test/upgrade/0.2.0/database.sql")));
        sql.update("update job set verdict = ? where state = 'SUCCEEDED'", verdict);
        sql.execute("""
                insert into delivery (id, job_id, kind, name, state, queued_at)
                select gen_random_uuid(), id, 'DESTINATION', name, owed.state, now()
                from job, (values ('a', 'PENDING'), ('b', 'FAILED'), ('c', 'PENDING'), ('d', 'DELIVERED')) owed (name, state)
                where job.state = 'SUCCEEDED';
                insert into audit_event (client, action, subject)
                select client, 'delivery.request', id || '/c' from job where state = 'SUCCEEDED'""");

        Flyway.configure().dataSource(database).load().migrate();

        assertThat(sql.queryForObject(
                        "select string_agg(state, ' ' order by name) from delivery where kind = 'DESTINATION'",
                        String.class))
                .isEqualTo(unasked + " PENDING DELIVERED");
    }
}
