package org.relaxmap.service.platform;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationVersion;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.Version;
import org.slf4j.LoggerFactory;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Migrates the database, and keeps this version off one that a later version has migrated. It would not know what the
 * newer columns forbid, and might export a patient's name or send maps that are to be held back.
 */
@Component
public final class Schema implements FlywayMigrationStrategy {
    private volatile MigrationVersion known = MigrationVersion.EMPTY;
    private volatile @Nullable JdbcClient sql;
    private volatile boolean outgrown;

    @Override
    public void migrate(Flyway flyway) {
        MigrationInfo[] migrations = flyway.info().all();
        known = Arrays.stream(migrations)
                .filter(migration -> migration.getState().isResolved())
                .map(MigrationInfo::getVersion)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        Optional<MigrationVersion> newer = Arrays.stream(migrations)
                .map(MigrationInfo::getVersion)
                .filter(Objects::nonNull)
                .filter(version -> version.compareTo(known) > 0)
                .max(Comparator.naturalOrder());
        if (newer.isPresent()) {
            throw new BadSettingException(
                    explain(newer.get()) + " Run that version, or restore a backup from before it.");
        }
        flyway.migrate();
        // Not the application's own client, which waits for this migration.
        sql = JdbcClient.create(flyway.getConfiguration().getDataSource());
    }

    /** Whether a later version has migrated the database since this process started. It asks the database. */
    public boolean hasOutgrownUs() {
        if (!outgrown) {
            requireNonNull(sql)
                    .sql("select version from flyway_schema_history where version is not null")
                    .query((row, _) -> MigrationVersion.fromVersion(row.getString(1)))
                    .list()
                    .stream()
                    .filter(version -> version.compareTo(known) > 0)
                    .findAny()
                    .ifPresent(version -> {
                        outgrown = true;
                        LoggerFactory.getLogger(Schema.class)
                                .error("{} This process takes no more work. Replace it.", explain(version));
                    });
        }
        return outgrown;
    }

    private String explain(MigrationVersion found) {
        return "A newer Relaxmap has migrated the database to schema " + found + ", and Relaxmap " + Version.current()
                + " knows only those up to " + known + ".";
    }
}
