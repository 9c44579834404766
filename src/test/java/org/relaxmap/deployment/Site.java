package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.deployment.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.relaxmap.service.Api;
import org.relaxmap.service.platform.Schedulers;
import org.relaxmap.service.storage.FolderStorage;
import org.relaxmap.service.storage.Storage;

/** An installation of real processes over one database and one folder. Closing it ends them all. */
final class Site implements AutoCloseable {
    static final String ADMIN_KEY = "the-administrator-key";

    /** A third of the default, so that a death is noticed in seconds. */
    static final Schedulers SCHEDULERS = new Schedulers(Duration.ofSeconds(1));

    private static final Path UNPACKED_JAR = Node.JAR.resolveSibling("unpacked/relaxmap.jar");
    private static final Path CLASSES = UNPACKED_JAR.resolveSibling("classes.aot");

    private final Path folder;
    private final Database database;
    private final Map<String, String> settings = new HashMap<>();
    private final List<Node> nodes = new ArrayList<>();

    Site(Path folder) throws IOException {
        this.folder = folder;
        this.database = new Database(folder.resolve("postgres"));
        settings.putAll(database.environment());
        settings.putAll(Map.of(
                "RELAXMAP_API_KEY",
                ADMIN_KEY,
                "RELAXMAP_PORT",
                "0",
                "RELAXMAP_DATA_DIR",
                folder.resolve("data").toString(),
                "RELAXMAP_STORAGE_FOLDER",
                files().toString(),
                "RELAXMAP_RETENTION_SWEEP_INTERVAL",
                "2s",
                "RELAXMAP_WORKER_STORAGE_RETRY",
                "1s",
                "RELAXMAP_HEARTBEAT",
                SCHEDULERS.heartbeat().toString()));
    }

    Database database() {
        return database;
    }

    Path files() {
        return folder.resolve("files");
    }

    /** Leaves these settings at their defaults, for the processes that start from now on. */
    Site without(String... variables) {
        List.of(variables).forEach(settings::remove);
        return this;
    }

    /** Applies to the processes that start from now on. */
    Site with(Map<String, String> more) {
        settings.putAll(more);
        return this;
    }

    /** Does not wait for it to be ready. */
    Node start(String roles) throws IOException {
        if (!Files.exists(CLASSES)
                || Files.getLastModifiedTime(CLASSES).compareTo(Files.getLastModifiedTime(Node.JAR)) < 0) {
            archiveClasses();
        }
        return serve(roles, UNPACKED_JAR, quickly("-XX:AOTCache=" + CLASSES));
    }

    /** As {@link #start(String)}, with settings for this process alone. */
    Node startWith(String roles, Map<String, String> own) throws IOException {
        Map<String, String> usual = Map.copyOf(settings);
        settings.putAll(own);
        try {
            return start(roles);
        } finally {
            settings.clear();
            settings.putAll(usual);
        }
    }

    /** Starts the jar just as it was packaged, for tests of its speed or memory. */
    Node start(String roles, List<String> javaOptions) throws IOException {
        return serve(roles, Node.JAR, javaOptions);
    }

    /** The tests start some thirty processes, and each would spend most of its life loading the same classes. */
    private void archiveClasses() throws IOException {
        run(
                        List.of(
                                Node.JAVA.toString(),
                                "-Djarmode=tools",
                                "-jar",
                                Node.JAR.toString(),
                                "extract",
                                "--force",
                                "--destination",
                                CLASSES.getParent().toString()),
                        Map.of())
                .awaitExit();
        // An installation of its own, since this one may be about to be upgraded, or set up to fail.
        try (Site apart = new Site(Files.createDirectories(folder.resolve("rehearsal")))) {
            Node rehearsal = apart.serve("api", UNPACKED_JAR, quickly("-XX:AOTCacheOutput=" + CLASSES));
            rehearsal.ready().signal("TERM");
            rehearsal.awaitExit();
        }
    }

    /** Without the optimising compiler, the vector module would be far slower than none. */
    private static List<String> quickly(String... more) {
        return Stream.concat(Stream.of("-Xmx768m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), Stream.of(more))
                .toList();
    }

    private Node serve(String roles, Path jar, List<String> javaOptions) throws IOException {
        List<String> command = new ArrayList<>(List.of(Node.JAVA.toString(), "-XX:-UsePerfData"));
        command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
        command.addAll(javaOptions);
        command.addAll(List.of("-jar", jar.toString(), "serve", "--roles", roles));
        return run(command, settings);
    }

    Node run(List<String> command, Map<String, String> environment) throws IOException {
        nodes.add(new Node(command, environment, folder.resolve("process-" + nodes.size() + ".log")));
        return nodes.getLast();
    }

    void killAllBut(Node survivor) {
        nodes.stream().filter(node -> !node.equals(survivor)).forEach(Node::kill);
    }

    static Api admin(Node api) {
        return new Api(api.address(), "admin", ADMIN_KEY);
    }

    static Api newClient(Node api) {
        String name = "client-" + UUID.randomUUID();
        String key = admin(api)
                .postJson("/api/v1/keys", "{\"client\": \"" + name + "\"}")
                .expect(201)
                .json()
                .get("key")
                .asString();
        return new Api(api.address(), name, key);
    }

    /** The keys in the folder that start with a prefix. */
    List<String> stored(String prefix) throws IOException {
        return new FolderStorage(files()).list(prefix).map(Storage.Entry::key).toList();
    }

    List<Path> halfWritten() throws IOException {
        try (Stream<Path> drafts = Files.list(files().resolve(".unfinished"))) {
            return drafts.toList();
        }
    }

    /** Makes every unclaimed file old enough for the sweep, and waits until just the wanted ones are left. */
    void awaitSweep(String prefix, List<String> wanted) {
        database.sql()
                .sql("update unclaimed_file set noted_at = 'epoch', noted_in = default where starts_with(key, ?)")
                .param(prefix)
                .update();
        eventually(() -> {
            assertThat(stored(prefix)).containsExactlyInAnyOrderElementsOf(wanted);
            assertThat(halfWritten()).isEmpty();
        });
    }

    @Override
    public void close() throws IOException {
        nodes.forEach(Node::close);
        database.close();
    }
}
