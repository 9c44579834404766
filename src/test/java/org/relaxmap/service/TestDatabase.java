package org.relaxmap.service;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.relaxmap.service.platform.EmbeddedDatabase;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** One PostgreSQL server for the whole test run: in Docker where an engine answers, else the embedded one. */
public final class TestDatabase {
    private static final AtomicInteger MADE = new AtomicInteger();
    private static final TestDatabase SERVER = start();

    private final String url;
    private final String user;
    private final String password;

    private TestDatabase(String url, String user, String password) {
        this.url = url;
        this.user = user;
        this.password = password;
    }

    private static TestDatabase start() {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            var container = new PostgreSQLContainer("postgres:17-alpine");
            container.start();
            return new TestDatabase(container.getJdbcUrl(), container.getUsername(), container.getPassword());
        }
        try {
            EmbeddedDatabase embedded = EmbeddedDatabase.start(TestFolders.create());
            TestFolders.closeAtExit(embedded);
            return new TestDatabase(embedded.url(), EmbeddedDatabase.USER, embedded.password());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The settings that point a service at a new, empty database. */
    public static Map<String, String> create() {
        String name = "relaxmap_" + MADE.incrementAndGet();
        try (Connection connection = DriverManager.getConnection(SERVER.url, SERVER.user, SERVER.password);
                Statement statement = connection.createStatement()) {
            statement.execute("create database " + name);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return Map.of(
                "relaxmap.database.url", SERVER.url.replaceFirst("/\\w+(\\?.*)?$", "/" + name),
                "relaxmap.database.user", SERVER.user,
                "relaxmap.database.password", SERVER.password);
    }
}
