package org.relaxmap.service;

import java.nio.file.FileSystemException;
import java.sql.SQLException;
import java.util.Locale;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.core.NestedExceptionUtils;

/** Finds, among the layers that Spring wraps round a failed start, the one that an operator can act on. */
final class StartFailures {
    private StartFailures() {}

    static String explain(Throwable failure) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        String explanation = "The service could not start: " + root;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            switch (cause) {
                case BadSettingException e -> {
                    return String.valueOf(e.getMessage());
                }
                case PortInUseException e -> {
                    return "Port " + e.getPort() + " is in use. Choose another with --port.";
                }
                case SQLException e -> {
                    return "The database cannot be used. Check RELAXMAP_DATABASE_URL, _USER and _PASSWORD. "
                            + e.getMessage();
                }
                case FileSystemException e -> {
                    return "Cannot use " + e.getFile() + ". Check that it is a folder that this user may write to.";
                }
                case BindException e ->
                    explanation = variable(e.getName().toString()) + " cannot be used: " + root.getMessage();
                default -> {}
            }
        }
        return explanation;
    }

    private static String variable(String setting) {
        return setting.replace("server.address", "relaxmap.host")
                .replace("server.port", "relaxmap.port")
                .toUpperCase(Locale.ROOT)
                .replaceAll("[.-]", "_");
    }
}
