package org.relaxmap.service;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.apache.commons.io.function.Uncheck;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.platform.EmbeddedDatabase;
import org.springframework.core.env.Environment;

/** Refuses a port or data folder that is in use, before anything is made or started. */
final class Preflight {
    private Preflight() {}

    static void check(Environment settings) {
        if (settings.getRequiredProperty("relaxmap.database.url").isEmpty()) {
            Uncheck.run(
                    () -> EmbeddedDatabase.requireUnused(Path.of(settings.getRequiredProperty("relaxmap.data-dir"))));
        }
        requireFree(settings, "server", "--port or RELAXMAP_PORT");
        if (DerivedSettings.hasManagementPort(settings)) {
            requireFree(settings, "management.server", "MANAGEMENT_SERVER_PORT");
        }
    }

    private static void requireFree(Environment settings, String server, String portSetting) {
        String host = settings.getRequiredProperty(server + ".address");
        String port = settings.getRequiredProperty(server + ".port").strip();
        if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
            throw new BadSettingException(portSetting + " must be a number from 0 to 65535.");
        }
        try {
            listen(host, 0);
        } catch (IOException e) {
            throw new BadSettingException(
                    "'" + host + "' is not an address of this machine. Choose another with --host or RELAXMAP_HOST.",
                    e);
        }
        try {
            listen(host, Integer.parseInt(port));
        } catch (IOException e) {
            boolean forbidden = String.valueOf(e.getMessage()).contains("denied");
            throw new BadSettingException(
                    "Port " + port + (forbidden ? " is not open to this user" : " is in use") + ". Choose another with "
                            + portSetting + ".",
                    e);
        }
    }

    private static void listen(String host, int port) throws IOException {
        try (var socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host.isEmpty() ? null : InetAddress.getByName(host), port));
        }
    }
}
