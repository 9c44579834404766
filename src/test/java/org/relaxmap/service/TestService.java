package org.relaxmap.service;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;

/** The real service on a free port, with a database of its own. Tests share one, and keep apart by being new clients. */
public final class TestService implements AutoCloseable {
    private static final AtomicInteger CLIENTS = new AtomicInteger();
    private static TestService shared;

    private final Map<String, String> settings;
    private final Server server;

    private TestService(Map<String, String> settings) {
        this.settings = settings;
        this.server = Server.start(settings, ScriptedReconstructor.class);
    }

    public static synchronized TestService shared() {
        if (shared == null) {
            shared = start(Map.of());
        }
        return shared;
    }

    /** A separate installation, for settings that would disturb other tests. It takes a few seconds; close it. */
    public static TestService start(Map<String, String> overrides) {
        Map<String, String> settings = new HashMap<>(TestDatabase.create());
        settings.put("relaxmap.port", "0");
        settings.put("relaxmap.api-key", "the-administrator's test key");
        settings.put("relaxmap.data-dir", TestFolders.create().toString());
        settings.put("relaxmap.log.level", "warn");
        settings.put("relaxmap.worker.memory", "1GB");
        settings.put("relaxmap.worker.storage-retry", "1s");
        settings.putAll(overrides);
        return new TestService(settings);
    }

    /** Another process of this installation, as it were: the same database and storage. */
    public TestService sibling(Map<String, String> overrides) {
        Map<String, String> changed = new HashMap<>(settings);
        changed.putAll(overrides);
        return new TestService(changed);
    }

    public URI address() {
        return server.address();
    }

    public Path dataFolder() {
        return Path.of(settings.get("relaxmap.data-dir"));
    }

    public <T> T bean(Class<T> type) {
        return server.bean(type);
    }

    public <T> T bean(String name, Class<T> type) {
        return server.bean(name, type);
    }

    public Api admin() {
        return new Api(address(), "admin", server.adminKey());
    }

    public Api newClient() {
        return client("client-" + CLIENTS.incrementAndGet());
    }

    /** A new key for the client of this name. */
    public Api client(String name) {
        JsonNode made = admin().postJson("/api/v1/keys", "{\"client\": \"" + name + "\"}")
                .expect(201)
                .json();
        return new Api(address(), name, made.get("key").asString());
    }

    @Override
    public void close() {
        server.close();
    }
}
