package org.relaxmap.service.security;

import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** What one client may use. application.yaml explains each. */
@ConfigurationProperties("relaxmap.limits")
public record Limits(
        long requestsPerMinute, int eventStreams, int queuedJobs, DataSize storedBytes, DataSize jobBytes) {
    public Limits {
        BadSettingException.requirePositive(requestsPerMinute, "RELAXMAP_LIMITS_REQUESTS_PER_MINUTE");
        BadSettingException.requirePositive(eventStreams, "RELAXMAP_LIMITS_EVENT_STREAMS");
        BadSettingException.requirePositive(queuedJobs, "RELAXMAP_LIMITS_QUEUED_JOBS");
        BadSettingException.requirePositive(storedBytes.toBytes(), "RELAXMAP_LIMITS_STORED_BYTES");
        BadSettingException.requirePositive(jobBytes.toBytes(), "RELAXMAP_LIMITS_JOB_BYTES");
    }
}
