package org.relaxmap.service.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.platform.DataFolder;
import org.relaxmap.service.platform.PrivateFiles;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.platform.Secrets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** The administrator's key: from the settings, or else made once and kept in the data folder. */
@Component
public final class AdminKey {
    private static final Logger LOG = LoggerFactory.getLogger(AdminKey.class);
    private static final int SAFE_LENGTH = 16;

    private final String value;
    private final byte[] digest;
    private final @Nullable Path file;

    AdminKey(@Value("${relaxmap.api-key}") String given, DataFolder data, Roles roles) throws IOException {
        if (!given.isBlank()) {
            file = null;
            value = given.strip();
        } else if (roles.api()) {
            file = data.path().resolve("admin.key");
            value = PrivateFiles.secret(file);
        } else {
            file = null;
            value = Secrets.random();
        }
        if (!value.matches("[ -~]+")) {
            throw new BadSettingException((file == null ? "RELAXMAP_API_KEY" : file)
                    + " must hold one line of ASCII characters, since it is sent in a header.");
        }
        if (value.length() < SAFE_LENGTH) {
            LOG.warn("The administrator's key is short enough to guess. Use {} characters or more.", SAFE_LENGTH);
        }
        digest = Secrets.sha256(value).getBytes(UTF_8);
    }

    public String value() {
        return value;
    }

    public Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    boolean hasDigest(String sha256) {
        return MessageDigest.isEqual(digest, sha256.getBytes(UTF_8));
    }
}
