package org.relaxmap.service.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.Server;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class EmbeddedDatabaseTest {
    @TempDir
    static Path folder;

    private static EmbeddedDatabase database;
    private static Path data;

    @BeforeAll
    static void start() throws IOException {
        data = PrivateFiles.folder(folder.resolve("a folder, née data"));
        // As a first start leaves it when it is killed.
        Files.writeString(
                Files.createDirectory(data.resolve("relaxmap-postgres.new")).resolve("PG_VERSION"), "17");
        database = EmbeddedDatabase.start(data);
    }

    @AfterAll
    static void stop() throws IOException {
        database.close();
    }

    private static String query(String password, String sql) {
        return JdbcClient.create(new DriverManagerDataSource(database.url(), EmbeddedDatabase.USER, password))
                .sql(sql)
                .query(String.class)
                .single();
    }

    @ParameterizedTest
    @CsvSource({
        "fsync,on",
        "synchronous_commit,on",
        "full_page_writes,on",
        "listen_addresses,127.0.0.1",
        "server_encoding,UTF8"
    })
    void itIsDurableAndLocal(String setting, String value) {
        assertThat(query(database.password(), "show " + setting)).isEqualTo(value);
    }

    @Test
    void itWantsItsPassword() {
        assertThatThrownBy(() -> query("guess", "select 1"))
                .rootCause()
                .hasMessageContaining("password authentication failed");
    }

    @Test
    void aSecondServiceCannotTakeTheFolder() {
        assertThatThrownBy(() -> EmbeddedDatabase.start(data)).hasMessageContaining("Another Relaxmap is using");
        assertThatThrownBy(() -> Server.start(Map.of("relaxmap.data-dir", data.toString(), "relaxmap.port", "0")))
                .hasMessageStartingWith("Another Relaxmap is using")
                .cause()
                .as("before any bean is made")
                .isInstanceOf(BadSettingException.class);
    }

    @Test
    void aCopyOfTheFolderDoesNotStopTheOriginalsServer() throws IOException {
        Path copy = Files.createDirectory(folder.resolve("copy"));
        Files.copy(data.resolve("postgres/postmaster.pid"), copy.resolve("postmaster.pid"));
        String started = query(database.password(), "select pg_postmaster_start_time()");

        Postmaster.stopLeftover(copy);

        assertThat(copy).isEmptyDirectory();
        assertThat(query(database.password(), "select pg_postmaster_start_time()"))
                .isEqualTo(started);
    }

    @Test
    void aServerThatIsKilledComesBackWithItsData() throws IOException {
        query(database.password(), "select lo_from_bytea(4711, 'kept')");
        ProcessHandle killed = Postmaster.of(data.resolve("postgres")).orElseThrow();

        killed.destroyForcibly();

        Awaitility.await().atMost(Duration.ofMinutes(2)).ignoreExceptions().untilAsserted(() -> {
            assertThat(Postmaster.of(data.resolve("postgres")).orElseThrow().pid())
                    .isNotEqualTo(killed.pid());
            assertThat(query(database.password(), "select encode(lo_get(4711), 'escape')"))
                    .isEqualTo("kept");
        });
    }
}
