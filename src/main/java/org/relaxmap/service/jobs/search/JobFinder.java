package org.relaxmap.service.jobs.search;

import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Page;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs a search, as one statement over the jobs and their terms. */
@Service
public class JobFinder {
    /** Up to this many jobs with a term are looked up. With more, going through the client's newest fills a page sooner. */
    private static final int RARE_JOBS = 5000;

    private static final int PROBED_TERMS = 4;

    private final EntityManager entities;
    private final JdbcClient sql;
    private final TransactionTemplate transactions;
    private final SearchIndex index;
    private final PatientDetails patients;

    JobFinder(
            EntityManager entities,
            JdbcClient sql,
            TransactionTemplate transactions,
            SearchIndex index,
            PatientDetails patients) {
        this.entities = entities;
        this.sql = sql;
        this.transactions = transactions;
        this.index = index;
        this.patients = patients;
    }

    /** The client's own jobs that match, newest first. */
    public Page<StoredJob> find(Client client, JobQuery query, Page.Request request) {
        if (query.namesPatientOrStudy() && !patients.areKept()) {
            throw new ApiException(
                    409,
                    "patient-details-not-kept",
                    "This server keeps no patient details. Search by label, state, verdict or date of submission.");
        }
        List<TermRange> terms = termsOf(query);
        if (!terms.isEmpty()) {
            index.catchUp(client);
        }
        var where = new Conditions();
        where.add("client = ?", client.name());
        where.add("seq < ?", request.before());
        where.add("state = ?", query.state() == null ? null : query.state().name());
        where.add(
                "verdict = ?", query.verdict() == null ? null : query.verdict().name());
        where.add("created_at >= ?", query.from());
        where.add("created_at <= ?", query.to());
        // The planner cannot tell a rare term from a common one, since it may keep no samples of patients' names.
        Optional<Long[]> rare = terms.stream()
                .limit(PROBED_TERMS)
                .map(term -> jobsWith(client, term))
                .filter(jobs -> jobs.length <= RARE_JOBS)
                .findFirst();
        rare.ifPresent(jobs -> where.add("seq = any(?)", jobs));
        for (int i = 0; i < terms.size(); i++) {
            if (i < PROBED_TERMS && rare.isEmpty()) {
                where.addHashed(client, terms.get(i));
            } else {
                where.addTerm(terms.get(i));
            }
        }
        return request.page(transactions.execute(_ -> select(where, request.rows())), StoredJob::seq);
    }

    /** Those that are likely to match fewest jobs come first. */
    private static List<TermRange> termsOf(JobQuery query) {
        return query.terms()
                .sorted(Comparator.comparing((TermRange term) -> !term.isOneTerm())
                        .thenComparingInt(term -> -term.first().length()))
                .toList();
    }

    private Long[] jobsWith(Client client, TermRange term) {
        return sql.sql("select job_seq from job_term where client = ? and term between ? and ? order by term limit ?")
                .params(client.name(), term.first(), term.last(), RARE_JOBS + 1)
                .query((row, _) -> row.getLong(1))
                .list()
                .toArray(Long[]::new);
    }

    private List<StoredJob> select(Conditions where, int rows) {
        // The best plan for a rare name is the worst for a common one, so none is reused, or worth compiling.
        entities.createNativeQuery(
                        "select set_config('plan_cache_mode', 'force_custom_plan', true) || set_config('jit', 'off', true)")
                .getSingleResult();
        // The matches come from indexes alone, so only the rows of one page are read, however old they are.
        String matches =
                "select seq from job where " + String.join(" and ", where.clauses) + " order by seq desc limit " + rows;
        Query select = entities.createNativeQuery(
                "select * from job where seq = any(array(" + matches + ")) order by seq desc", StoredJob.class);
        for (int i = 0; i < where.values.size(); i++) {
            select.setParameter(i + 1, where.values.get(i));
        }
        List<?> found = select.getResultList();
        return found.stream().map(StoredJob.class::cast).toList();
    }

    /** Clauses with their values. What a client typed is only ever a value. */
    private static final class Conditions {
        private final List<String> clauses = new ArrayList<>();
        private final List<Object> values = new ArrayList<>();

        void add(String clause, @Nullable Object value) {
            if (value != null) {
                clauses.add(clause);
                values.add(value);
            }
        }

        /**
         * For a common term whose jobs may all be old, as those of a period are. The newer ones are then passed over
         * without a look into the index for each. "is true" keeps the planner from making a join of it.
         */
        void addHashed(Client client, TermRange term) {
            clauses.add(
                    "(seq in (select job_seq from job_term t where t.client = ? and t.term between ? and ?)) is true");
            values.addAll(List.of(client.name(), term.first(), term.last()));
        }

        /** An offset keeps the planner from making a join of it. */
        void addTerm(TermRange term) {
            clauses.add(
                    "exists (select 1 from job_term t where t.job_seq = job.seq and t.term between ? and ? offset 0)");
            values.add(term.first());
            values.add(term.last());
        }
    }
}
