package org.relaxmap.service.jobs.search;

import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.JobHook;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.security.Client;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Keeps each job's terms. A new job gets them as it is saved. One that an older version saved, or that was indexed
 * before the operator changed whether patient details are kept, gets them after a start or before a search.
 */
@Component
class SearchIndex implements JobHook {
    private static final Logger LOG = LoggerFactory.getLogger(SearchIndex.class);
    private static final int BATCH = 200;

    // The values of job.search_level. Each lower one stands for no terms, or for those of an earlier format.
    private static final int LABEL_ONLY = 3;
    private static final int ALL = 4;

    private final JdbcClient sql;
    private final EntityManager entities;
    private final TransactionTemplate transactions;
    private final PatientDetails patients;
    private final Roles roles;
    private volatile boolean stopping;

    SearchIndex(
            JdbcClient sql,
            EntityManager entities,
            TransactionTemplate transactions,
            PatientDetails patients,
            Roles roles) {
        this.sql = sql;
        this.entities = entities;
        this.transactions = transactions;
        this.patients = patients;
        this.roles = roles;
    }

    @Override
    public void jobAdded(StoredJob job) {
        write(List.of(job));
    }

    @EventListener(ApplicationReadyEvent.class)
    void catchUpInBackground() {
        if (roles.api()) {
            Thread.ofVirtual().name("search-index").start(() -> {
                try {
                    catchUp(null);
                } catch (RuntimeException e) {
                    LOG.warn("Older jobs will be indexed when they are first searched: {}", e.toString());
                }
            });
        }
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        stopping = true;
    }

    /** @param client whose jobs to bring up to date; null for everyone's, until the service stops */
    void catchUp(@Nullable Client client) {
        long indexed = 0;
        for (int count = BATCH; count == BATCH && (client != null || !stopping); indexed += count) {
            count = transactions.execute(_ -> write(lockBatch(client)));
        }
        if (indexed > BATCH) {
            // Until the database has been over the new rows, it may read all of a client's jobs to find one.
            sql.sql("vacuum (analyze, skip_locked, truncate false) job, job_term")
                    .update();
            LOG.info("Indexed {} older jobs for searching", indexed);
        }
    }

    private int level() {
        return patients.areKept() ? ALL : LABEL_ONLY;
    }

    private List<StoredJob> lockBatch(@Nullable Client client) {
        String otherLevels = IntStream.rangeClosed(0, ALL)
                .filter(other -> other != level())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", "));
        var query = entities.createNativeQuery(
                "select * from job where search_level in (" + otherLevels + ")"
                        + (client == null ? "" : " and client = :client") + " order by search_level, client, seq limit "
                        + BATCH + " for no key update",
                StoredJob.class);
        List<?> rows = (client == null ? query : query.setParameter("client", client.name())).getResultList();
        return rows.stream().map(StoredJob.class::cast).toList();
    }

    private int write(List<StoredJob> jobs) {
        if (jobs.isEmpty()) {
            return 0;
        }
        List<UUID> owners = new ArrayList<>();
        List<String> terms = new ArrayList<>();
        for (StoredJob job : jobs) {
            for (String term : termsOf(job)) {
                owners.add(job.id());
                terms.add(term);
            }
        }
        sql.sql("""
                with marked as (update job set search_level = ? where id = any(?) returning seq)
                delete from job_term where job_seq = any(array(select seq from marked))""")
                .param(level())
                .param(jobs.stream().map(StoredJob::id).toArray(UUID[]::new))
                .update();
        sql.sql("""
                insert into job_term (job_seq, client, term)
                select seq, client, term from unnest(?, ?) as given (id, term) join job using (id)""")
                .param(owners.toArray(UUID[]::new))
                .param(terms.toArray(String[]::new))
                .update();
        return jobs.size();
    }

    private List<String> termsOf(StoredJob job) {
        List<String> terms = new ArrayList<>();
        Map<SearchField, String> texts = new EnumMap<>(SearchField.class);
        texts.compute(SearchField.LABEL, (_, _) -> job.label());
        patients.shown(job).ifPresent(dicom -> {
            texts.compute(SearchField.PATIENT_ID, (_, _) -> dicom.patientId());
            texts.compute(SearchField.PATIENT_NAME, (_, _) -> dicom.patientName());
            texts.compute(SearchField.ACCESSION_NUMBER, (_, _) -> dicom.accessionNumber());
            texts.compute(SearchField.STUDY_INSTANCE_UID, (_, _) -> dicom.studyInstanceUid());
            Optional.ofNullable(dicom.studyDate()).map(TermRange::studyDay).ifPresent(terms::add);
        });
        texts.forEach((field, text) -> terms.addAll(field.terms(text)));
        return terms;
    }
}
