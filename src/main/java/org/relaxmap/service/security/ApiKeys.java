package org.relaxmap.service.security;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.platform.Secrets;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Clients' keys. Only their digests are kept; 256 random bits need no salt and no slow hash. */
@Service
class ApiKeys {
    private static final String PREFIX = "rlx_";
    /** Spares a polling client a query, and is how long another replica may still take a revoked key. */
    private static final Duration REMEMBERED = Duration.ofSeconds(1);

    private final JdbcClient sql;
    private final AdminKey adminKey;
    private final Cache<String, KeyHolder> recent = Caffeine.newBuilder()
            .expireAfterWrite(REMEMBERED)
            .maximumSize(10_000)
            .build();

    record Key(
            UUID id,
            String client,
            Instant createdAt,
            @Nullable Instant revokedAt) {}

    /** @param keyId the key's id, or {@code admin} for the administrator's, which has no row */
    record KeyHolder(Client client, String keyId) {}

    /** The only time that the key itself is seen. */
    record NewKey(UUID id, String client, Instant createdAt, String key) {
        @Override
        public String toString() {
            return "NewKey[" + id + "]";
        }
    }

    ApiKeys(JdbcClient sql, AdminKey adminKey) {
        this.sql = sql;
        this.adminKey = adminKey;
    }

    Optional<KeyHolder> holderOf(String key) {
        String digest = Secrets.sha256(key);
        if (adminKey.hasDigest(digest)) {
            return Optional.of(new KeyHolder(Client.ADMIN, Client.ADMIN.name()));
        }
        if (!key.startsWith(PREFIX)) {
            return Optional.empty();
        }
        return Optional.ofNullable(recent.getIfPresent(digest)).or(() -> {
            Optional<KeyHolder> holder = sql.sql(
                            "select client, id from api_key where sha256 = ? and revoked_at is null")
                    .param(digest)
                    .query((row, _) -> new KeyHolder(new Client(row.getString(1)), row.getString(2)))
                    .optional();
            holder.ifPresent(found -> recent.put(digest, found));
            return holder;
        });
    }

    NewKey create(String client) {
        String secret = PREFIX + Secrets.random();
        Key key = sql.sql("insert into api_key (id, client, sha256) values (?, ?, ?) returning *")
                .params(UUID.randomUUID(), client, Secrets.sha256(secret))
                .query(new SimplePropertyRowMapper<>(Key.class))
                .single();
        return new NewKey(key.id(), client, key.createdAt(), secret);
    }

    List<Key> all() {
        return sql.sql("select * from api_key order by created_at")
                .query(new SimplePropertyRowMapper<>(Key.class))
                .list();
    }

    /** False if there is no such key. */
    boolean revoke(UUID id) {
        int found = sql.sql("update api_key set revoked_at = coalesce(revoked_at, now()) where id = ?")
                .param(id)
                .update();
        recent.invalidateAll();
        return found > 0;
    }
}
