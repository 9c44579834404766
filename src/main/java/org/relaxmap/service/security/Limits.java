package org.relaxmap.service.security;

import java.time.Duration;
import java.util.List;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** What one client may use. application.yaml explains each. */
@ConfigurationProperties("relaxmap.limits")
public record Limits(
        long requestsPerMinute,
        int eventStreams,
        int transfers,
        Duration stall,
        int queuedJobs,
        DataSize storedBytes,
        DataSize jobBytes,
        List<String> priorityClients) {
    public Limits {
        BadSettingException.requirePositive(requestsPerMinute, "RELAXMAP_LIMITS_REQUESTS_PER_MINUTE");
        BadSettingException.requirePositive(eventStreams, "RELAXMAP_LIMITS_EVENT_STREAMS");
        BadSettingException.requirePositive(transfers, "RELAXMAP_LIMITS_TRANSFERS");
        if (stall.toSeconds() < 1 || stall.toDays() > 0) {
            throw new BadSettingException(
                    "RELAXMAP_LIMITS_STALL must be from 1s to less than a day, with a unit, as 30s.");
        }
        BadSettingException.requirePositive(queuedJobs, "RELAXMAP_LIMITS_QUEUED_JOBS");
        BadSettingException.requirePositive(storedBytes.toBytes(), "RELAXMAP_LIMITS_STORED_BYTES");
        BadSettingException.requirePositive(jobBytes.toBytes(), "RELAXMAP_LIMITS_JOB_BYTES");
    }

    /** Whether the priority of this client's jobs counts against other clients' jobs too. */
    public boolean grantsPriority(Client client) {
        return priorityClients.contains(client.name()) || priorityClients.contains("*");
    }
}
