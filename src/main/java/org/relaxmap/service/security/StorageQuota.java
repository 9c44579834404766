package org.relaxmap.service.security;

import org.relaxmap.service.web.ApiException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Holds each client to its limit of stored bytes. */
@Service
public class StorageQuota {
    private final JdbcClient sql;
    private final long limit;
    private final ObjectProvider<Usage> usages;

    /** A bean of this type counts the bytes of one feature. */
    public interface Usage {
        long storedBytes(Client client);
    }

    StorageQuota(JdbcClient sql, Limits limits, ObjectProvider<Usage> usages) {
        this.sql = sql;
        this.limit = limits.storedBytes().toBytes();
        this.usages = usages;
    }

    public long used(Client client) {
        return usages.stream().mapToLong(usage -> usage.storedBytes(client)).sum();
    }

    /** How many more bytes the client may store just now. */
    public long room(Client client) {
        return Math.max(0, limit - used(client));
    }

    /**
     * Refuses with 413 unless the client may store this much more. Call it in the transaction that records the bytes:
     * the client's other claims wait until that ends, so that two cannot take the same room.
     */
    public void claim(Client client, long bytes) {
        lock(client);
        if (bytes > room(client)) {
            throw exceeded();
        }
    }

    /** Makes the client's other claims wait until the caller's transaction ends. */
    public void lock(Client client) {
        sql.sql("select pg_advisory_xact_lock(hashtextextended(?, 0))")
                .param(client.name())
                .query()
                .singleRow();
    }

    public ApiException exceeded() {
        return new ApiException(
                413,
                "storage-quota-exceeded",
                "This would take you past your limit of " + limit
                        + " stored bytes. Delete jobs or uploads, or ask the operator to raise the limit.");
    }
}
