package org.relaxmap.service.platform;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;

/**
 * After a failover, the pool's connections still lead to the former primary, which answers but cannot write. Nothing is
 * wrong with them that the pool would see, so they are dropped here.
 */
final class Failover implements SQLExceptionOverride {
    private static final String READ_ONLY = "25006";
    /** A database that stays read-only must not be flooded with new connections. */
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final HikariDataSource pool;
    private volatile Instant dropped = Instant.EPOCH;

    Failover(HikariDataSource pool) {
        this.pool = pool;
    }

    @java.lang.Override
    public Override adjudicate(SQLException failure) {
        if (READ_ONLY.equals(failure.getSQLState()) && Instant.now().isAfter(dropped.plus(PAUSE))) {
            dropped = Instant.now();
            pool.getHikariPoolMXBean().softEvictConnections();
        }
        return Override.CONTINUE_EVICT;
    }
}
