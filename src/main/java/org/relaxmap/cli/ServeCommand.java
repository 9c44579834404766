package org.relaxmap.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.Server;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

@Command(
        name = "serve",
        description = "Run the API, the console and the workers until stopped.",
        footer = "%nWith no RELAXMAP_DATABASE_URL, an embedded PostgreSQL runs in the data folder. Other settings are"
                + " environment variables: see docs/settings.md.")
final class ServeCommand extends Subcommand {

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port to listen on; 0 for any free one. Default: 8080.")
    private @Nullable Integer port;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address to listen on; 0.0.0.0 for every interface. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder. Default: relaxmap-data.")
    private @Nullable Path data;

    @Option(names = "--roles", paramLabel = "ROLES", description = "api, worker, or by default api,worker.")
    private @Nullable String roles;

    @Override
    public Integer call() throws InterruptedException {
        if (port != null && (port < 0 || port > 65_535)) {
            throw new ParameterException(spec.commandLine(), "--port must be from 0 to 65535.");
        }
        Map<String, String> settings = new HashMap<>();
        give(settings, "relaxmap.port", port);
        give(settings, "relaxmap.host", host);
        give(settings, "relaxmap.data-dir", data);
        give(settings, "relaxmap.roles", roles);
        stderr().println("Starting Relaxmap. This takes some seconds.");
        Server server = Server.start(settings);
        // Through the log, so that standard output stays all JSON when that is asked for.
        Logger log = LoggerFactory.getLogger(ServeCommand.class);
        server.adminKeyFile().ifPresent(file -> log.info("The administrator's key is in {}", file));
        log.info("{} is ready at {}", server.servesApi() ? "Relaxmap" : "The worker", server.address());
        server.awaitStop();
        return 0;
    }

    private static void give(Map<String, String> settings, String name, @Nullable Object value) {
        if (value != null) {
            settings.put(name, value.toString());
        }
    }
}
