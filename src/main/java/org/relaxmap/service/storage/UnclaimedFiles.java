package org.relaxmap.service.storage;

import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.relaxmap.service.platform.StorageOutageException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/**
 * The record of each file that we have begun to write, and that no job or upload names yet. A row ends either in a claim
 * or in an erasure, never in both.
 */
@Repository
public class UnclaimedFiles {
    /** A row that came from a dump is no evidence: its file may have been claimed after the dump was made. */
    private static final String FIRST_HAND = "xmin = noted_in::xid";

    private final JdbcClient sql;

    UnclaimedFiles(JdbcClient sql) {
        this.sql = sql;
    }

    /** Before the first byte is written. */
    void note(String key) throws StorageOutageException {
        int noted = sql.sql("""
                        insert into unclaimed_file (key) select :key where not exists (select from erasure where target = :key)
                        on conflict (key) do update set noted_at = default, noted_in = default""").param("key", key).update();
        if (noted == 0) {
            throw givenUp();
        }
    }

    /** Says that the writer of this file, and of those beside it, is alive. Throws if it has been given up. */
    void renew(String key) throws StorageOutageException {
        List<String> renewed = sql.sql("update unclaimed_file set noted_at = default, noted_in = default"
                        + " where starts_with(key, ?) and " + FIRST_HAND + " returning key")
                .param(key.substring(0, key.lastIndexOf('/') + 1))
                .query((row, _) -> row.getString(1))
                .list();
        if (!renewed.contains(key)) {
            // Its erasure may have come before its bytes. One that is under way finds its row changed, and leaves it.
            sql.sql("insert into erasure (target) values (?) on conflict (target) do update set due_at = now()")
                    .param(key)
                    .update();
            throw givenUp();
        }
    }

    /** Call it in the transaction that saves the row that names the files. Throws if any has been given up. */
    public void claim(List<String> keys) {
        int claimed = sql.sql("delete from unclaimed_file where key = any(?)")
                .param(keys.toArray(String[]::new))
                .update();
        if (claimed < keys.size()) {
            throw new UncheckedIOException(givenUp());
        }
    }

    void giveUpUnder(String prefix) {
        giveUp("starts_with(key, ?)", prefix);
    }

    /** Has the files erased whose writers have been silent since then, and so have died. */
    public void giveUpSilentSince(Instant time) {
        giveUp("noted_at < ?", time.atOffset(ZoneOffset.UTC));
    }

    private void giveUp(String condition, Object value) {
        sql.sql("with ended as (delete from unclaimed_file where " + condition + " returning key, " + FIRST_HAND
                        + " as certain) insert into erasure (target) select key from ended where certain"
                        + " on conflict do nothing")
                .param(value)
                .update();
    }

    private static StorageOutageException givenUp() {
        return new StorageOutageException(
                "A file was given up while it was being stored: its owner was deleted, or it was silent for longer"
                        + " than RELAXMAP_RETENTION_ORPHANS.",
                null);
    }
}
