package org.relaxmap.service.platform;

import java.util.Set;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** What this process does. */
@ConfigurationProperties("relaxmap")
public record Roles(Set<String> roles) {
    public Roles {
        if (roles.isEmpty() || !Set.of("api", "worker").containsAll(roles)) {
            throw new BadSettingException("RELAXMAP_ROLES must be api, worker or api,worker.");
        }
    }

    public boolean api() {
        return roles.contains("api");
    }

    public boolean worker() {
        return roles.contains("worker");
    }
}
