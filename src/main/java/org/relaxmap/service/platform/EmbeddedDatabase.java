package org.relaxmap.service.platform;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/** A PostgreSQL server in the data folder: durable, on loopback, behind a password, and restarted if it dies. */
public final class EmbeddedDatabase implements Closeable {
    public static final String USER = "postgres";

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);
    private static final String PASSWORD_FILE = "relaxmap.password";

    private final Path cluster;
    private final PostgresPrograms programs;
    private final FolderLock lock;
    private final String password;
    private final int port;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().daemon().name("database-watchdog").factory());
    private EmbeddedPostgres server;
    private boolean closed;

    private EmbeddedDatabase(Path cluster, PostgresPrograms programs, FolderLock lock) throws IOException {
        this.programs = programs;
        this.cluster = cluster;
        this.lock = lock;
        if (!Files.exists(cluster)) {
            create();
        }
        programs.requireAbleToOpen(cluster);
        password = Files.readString(cluster.resolve(PASSWORD_FILE)).strip();
        server = launch(cluster, password, 0);
        port = server.getPort();
    }

    /** Starts the database that {@code dataFolder} holds with the PostgreSQL in the jar, making it first if need be. */
    public static EmbeddedDatabase start(Path dataFolder) throws IOException {
        return start(dataFolder, PostgresPrograms.BUNDLED);
    }

    static EmbeddedDatabase start(Path dataFolder, PostgresPrograms programs) throws IOException {
        FolderLock lock = lock(dataFolder);
        try {
            var database = new EmbeddedDatabase(dataFolder.toRealPath().resolve("postgres"), programs, lock);
            var _ = database.watchdog.scheduleWithFixedDelay(database::restartIfDead, 2, 2, TimeUnit.SECONDS);
            return database;
        } catch (IOException | RuntimeException e) {
            lock.close();
            if (e instanceof BadSettingException explained) {
                throw explained;
            }
            throw new BadSettingException(
                    "The embedded PostgreSQL did not start (see " + dataFolder.resolve("postgres/log")
                            + "). Mend the cause, or name another database in RELAXMAP_DATABASE_URL. " + e,
                    e);
        }
    }

    /** Refuses a data folder whose database another process runs. */
    public static void requireUnused(Path dataFolder) throws IOException {
        if (Files.isDirectory(dataFolder)) {
            lock(dataFolder).close();
        }
    }

    private static FolderLock lock(Path dataFolder) throws IOException {
        return FolderLock.tryAcquire(dataFolder)
                .orElseThrow(() -> new BadSettingException("Another Relaxmap is using " + dataFolder
                        + ". Stop it, or choose another folder with --data."));
    }

    /** Builds the cluster aside, so that a first start that is killed leaves nothing half made in its place. */
    private void create() throws IOException {
        Path draft = cluster.resolveSibling("relaxmap-postgres.new");
        Postmaster.stopLeftover(draft);
        FileSystemUtils.deleteRecursively(draft);
        try (EmbeddedPostgres first = launch(draft, "", 0);
                Connection connection = first.getPostgresDatabase().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "alter user postgres password '" + PrivateFiles.secret(draft.resolve(PASSWORD_FILE)) + "'");
        } catch (SQLException e) {
            throw new IOException(e);
        }
        Files.writeString(
                draft.resolve("pg_hba.conf"),
                "host all all 127.0.0.1/32 scram-sha-256\n",
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    private EmbeddedPostgres launch(Path cluster, String password, int port) throws IOException {
        Postmaster.stopLeftover(cluster);
        // PostgreSQL refuses a folder that others can enter, as a restored one may be.
        PrivateFiles.restrict(Files.createDirectories(cluster), "rwx------");
        return programs.builder(cluster)
                .setDataDirectory(cluster)
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                .setPort(port)
                .setPGStartupWait(Duration.ofSeconds(60))
                .setLocaleConfig("locale", "C")
                .setConnectConfig("password", password)
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("unix_socket_directories", "")
                .setServerConfig("max_connections", "100")
                .setServerConfig("logging_collector", "on")
                .setServerConfig("log_filename", "%a.log")
                .setServerConfig("log_truncate_on_rotation", "on")
                .setServerConfig("log_error_verbosity", "terse")
                .start();
    }

    private synchronized void restartIfDead() {
        try {
            if (!closed && Postmaster.of(cluster).isEmpty()) {
                LOG.warn("The embedded PostgreSQL has stopped; starting it again");
                server.close();
                server = launch(cluster, password, port);
            }
        } catch (IOException | RuntimeException e) {
            LOG.error("The embedded PostgreSQL did not start: {}", e.toString());
        }
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    public String password() {
        return password;
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        watchdog.shutdown();
        try (lock) {
            server.close();
        }
    }
}
