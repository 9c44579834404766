package org.relaxmap.service.uploads;

import java.time.Duration;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** How long an upload is kept after its last use, and how many one client may keep. */
@ConfigurationProperties("relaxmap.uploads")
record UploadSettings(Duration expiry, int perClient) {
    UploadSettings {
        BadSettingException.requirePositive(expiry.toSeconds(), "RELAXMAP_UPLOADS_EXPIRY");
        BadSettingException.requirePositive(perClient, "RELAXMAP_UPLOADS_PER_CLIENT");
    }
}
