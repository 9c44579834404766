package org.relaxmap.service.jobs;

import java.time.Duration;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** How long things are kept. application.yaml explains each. */
@ConfigurationProperties("relaxmap.retention")
record Retention(Duration rawData, Duration results, Duration orphans, Duration sweepInterval) {
    Retention {
        requireUnit(rawData, "RAW_DATA");
        requireUnit(results, "RESULTS");
        requireUnit(orphans, "ORPHANS");
        requireUnit(sweepInterval, "SWEEP_INTERVAL");
        BadSettingException.requirePositive(orphans.toMillis(), "RELAXMAP_RETENTION_ORPHANS");
        BadSettingException.requirePositive(sweepInterval.toMillis(), "RELAXMAP_RETENTION_SWEEP_INTERVAL");
    }

    // A bare number is taken for milliseconds, so "30", meant as days, would erase every job as it ended.
    private static void requireUnit(Duration time, String name) {
        if (!time.isZero() && (time.toSeconds() < 1 || time.toMillisPart() != 0)) {
            throw new BadSettingException(
                    "RELAXMAP_RETENTION_" + name + " must be whole seconds with a unit, as in 30d.");
        }
    }
}
