package org.relaxmap.service.uploads;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.StorageQuota;
import org.relaxmap.service.storage.FileOwner;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.Page;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The rows of uploads. Time is the database's, so replicas cannot disagree. */
@Repository
class UploadTable implements StorageQuota.Usage, FileOwner {
    private static final String OWN = " where id = :id and client = :client and expires_at > now()";
    private static final String LATER = "now() + make_interval(secs => :expiry)";

    private final JdbcClient sql;
    private final long expirySeconds;

    UploadTable(JdbcClient sql, UploadSettings settings) {
        this.sql = sql;
        this.expirySeconds = settings.expiry().toSeconds();
    }

    private JdbcClient.StatementSpec about(UUID id, String statement) {
        return sql.sql(statement).param("id", id).param("expiry", expirySeconds);
    }

    Upload insert(Client client, long length, String metadata) {
        return about(
                        UUID.randomUUID(),
                        "insert into upload (id, client, length, metadata, expires_at)"
                                + " values (:id, :client, :length, :metadata, " + LATER + ") returning *")
                .param("client", client.name())
                .param("length", length)
                .param("metadata", metadata)
                .query(Upload.class)
                .single();
    }

    Optional<Upload> find(Client client, UUID id) {
        return own(client, id, "select * from upload" + OWN);
    }

    Page<Upload> list(Client client, Page.Request request) {
        return request.page(
                sql.sql(
                                "select * from upload where client = ? and expires_at > now() and seq < ? order by seq desc limit ?")
                        .params(client.name(), request.before(), request.rows())
                        .query(new SimplePropertyRowMapper<>(Upload.class))
                        .list(),
                Upload::seq);
    }

    /** Finds it, and puts off its expiry. */
    Optional<Upload> use(Client client, UUID id) {
        return own(client, id, "update upload set expires_at = " + LATER + OWN + " returning *");
    }

    Optional<Upload> delete(Client client, UUID id) {
        return own(client, id, "delete from upload" + OWN + " returning *");
    }

    private Optional<Upload> own(Client client, UUID id, String statement) {
        return about(id, statement)
                .param("client", client.name())
                .query(Upload.class)
                .optional();
    }

    /**
     * Makes a new request the only one that may write, if the upload still stands where it was seen. The newest wins,
     * because the one before it is usually a connection that died without saying so.
     */
    Optional<Upload> takeOver(Upload seen) {
        return about(
                        seen.id(),
                        "update upload set writer = gen_random_uuid(), expires_at = " + LATER
                                + " where id = :id and received = :received returning *")
                .param("received", seen.received())
                .query(Upload.class)
                .optional();
    }

    /** Empty if the upload has been taken over or deleted since. */
    Optional<Upload> append(Upload held, Storage.Written piece) {
        return about(held.id(), """
                        with grown as (
                            update upload set received = received + :size, expires_at = %s
                            where id = :id and writer = :writer returning *),
                        added as (
                            insert into upload_piece (upload_id, start, storage_key, sha256)
                            select id, received - :size, :key, :sha256 from grown)
                        select * from grown
                        """.formatted(LATER))
                .param("writer", held.writer())
                .param("size", piece.size())
                .param("key", piece.key())
                .param("sha256", piece.sha256())
                .query(Upload.class)
                .optional();
    }

    void release(Upload held) {
        about(held.id(), "update upload set writer = null where id = :id and writer = :writer")
                .param("writer", held.writer())
                .update();
    }

    List<Upload.Piece> pieces(UUID id) {
        return about(id, "select storage_key, sha256 from upload_piece where upload_id = :id order by start")
                .query((row, _) -> new Upload.Piece(row.getString(1), row.getString(2)))
                .list();
    }

    long count(Client client) {
        return total("count(*)", client);
    }

    /** An upload takes its whole length from the start, so that it cannot be refused near its end. */
    @Override
    public long storedBytes(Client client) {
        return total("coalesce(sum(length), 0)", client);
    }

    private long total(String aggregate, Client client) {
        return sql.sql("select " + aggregate + " from upload where client = ? and expires_at > now()")
                .param(client.name())
                .query(Long.class)
                .single();
    }

    /** An upload that has just been deleted because it expired. */
    record Expired(UUID id, String client) {}

    List<Expired> deleteExpired() {
        return sql.sql("delete from upload where expires_at <= now() returning id, client")
                .query((row, _) -> new Expired(row.getObject(1, UUID.class), row.getString(2)))
                .list();
    }

    @Override
    public String root() {
        return Upload.ROOT;
    }

    @Override
    public List<String> newestKeys(int most) {
        return sql.sql(
                        "select storage_key from upload_piece join upload on id = upload_id where start = 0 order by seq desc limit ?")
                .param(most)
                .query((row, _) -> row.getString(1))
                .list();
    }

    @Override
    public Set<String> named(List<String> keys) {
        return sql.sql("select storage_key from upload_piece where storage_key = any(?)")
                .param(keys.toArray(String[]::new))
                .query((row, _) -> row.getString(1))
                .set();
    }
}
