package org.relaxmap.service.jobs;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.Repository;

/** Native queries, so that each can be read beside the index that serves it. */
interface JobRepository extends Repository<StoredJob, UUID> {
    @Query(value = "select * from job where id = ?1", nativeQuery = true)
    Optional<StoredJob> find(UUID id);

    @Query(value = "select * from job where id = any(?1)", nativeQuery = true)
    List<StoredJob> findAll(UUID[] ids);

    @Query(value = "select * from job where stored_bytes > 0 order by seq desc limit ?1", nativeQuery = true)
    List<StoredJob> newestWithFiles(int rows);

    @Query(value = "select * from job where id = ?1 for no key update", nativeQuery = true)
    Optional<StoredJob> lock(UUID id);

    @Query(value = "select * from job where client = ?1 and idempotency_key = ?2", nativeQuery = true)
    Optional<StoredJob> submittedWith(String client, String idempotencyKey);

    @Query(value = "select * from job where client = ?1 and seq < ?2 order by seq desc limit ?3", nativeQuery = true)
    List<StoredJob> newest(String client, long before, int rows);

    @Query(
            value = "select * from job where client = ?1 and state = ?2 and seq < ?3 order by seq desc limit ?4",
            nativeQuery = true)
    List<StoredJob> newestInState(String client, String state, long before, int rows);

    @Query(value = "select count(*) from job where client = ?1 and state = 'QUEUED'", nativeQuery = true)
    long countQueued(String client);

    @Query(value = "select coalesce(sum(stored_bytes), 0) from job where client = ?1", nativeQuery = true)
    long storedBytes(String client);

    @Query(value = "select id from job where finished_at < ?1 order by finished_at limit ?2", nativeQuery = true)
    List<UUID> endedBefore(Instant time, int rows);

    @Query(
            value = "select id from job where finished_at < ?1 and not inputs_erased order by finished_at limit ?2",
            nativeQuery = true)
    List<UUID> withInputsEndedBefore(Instant time, int rows);

    /** The running ones come last, so that cancelling in this order frees no worker for the client's next job. */
    @Query(
            value = "select id from job where client = ?1 and state in ('QUEUED', 'RUNNING') order by state, seq",
            nativeQuery = true)
    List<UUID> unfinished(String client);

    void delete(StoredJob job);

    /** Lets plain SQL see the changes to loaded rows. */
    void flush();
}
