package org.relaxmap.service.storage;

import com.github.kagkarlsson.scheduler.task.helper.RecurringTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Gatherers;
import org.apache.commons.io.function.Uncheck;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.platform.SqlGauges;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Goes on with pending erasures, and counts for the operator the files that the database does not know. */
@Component
class Housekeeping {
    private static final Logger LOG = LoggerFactory.getLogger(Housekeeping.class);
    private static final Duration ERASURE_INTERVAL = Duration.ofSeconds(5);
    private static final String COUNT_TASK = "count-unknown-files";
    private static final int KEYS_PER_QUERY = 500;

    private final JdbcClient sql;
    private final Storage storage;
    private final List<FileOwner> owners;
    private final Roles roles;

    Housekeeping(JdbcClient sql, Storage storage, List<FileOwner> owners, Roles roles, SqlGauges gauges) {
        this.sql = sql;
        this.storage = storage;
        this.owners = owners;
        this.roles = roles;
        gauges.add(
                "relaxmap.erasures.pending", "Erasures that the store has yet to carry out", "count(*) from erasure");
        gauges.add(
                "relaxmap.storage.unknown.files",
                "Stored files that the database does not know, and that are left alone",
                "unknown_files from installation");
    }

    @Bean
    RecurringTask<Void> erasureTask(Erasures erasures) {
        return Tasks.recurring("erase-files", FixedDelay.of(ERASURE_INTERVAL))
                .execute((_, _) -> erasures.carryOutDue());
    }

    @Bean
    RecurringTask<Void> countTask(@Value("${relaxmap.retention.sweep-interval}") Duration interval) {
        return Tasks.recurring(COUNT_TASK, FixedDelay.of(interval))
                .execute((_, _) -> Uncheck.run(this::countUnknownFiles));
    }

    /** Whoever has just restored a dump wants to know now. */
    @EventListener(ApplicationReadyEvent.class)
    void countSoon() {
        if (roles.api()) {
            sql.sql("update scheduled_tasks set execution_time = now() where task_name = ? and not picked")
                    .param(COUNT_TASK)
                    .update();
        }
    }

    void countUnknownFiles() throws IOException {
        long count = 0;
        String example = "";
        for (FileOwner owner : owners) {
            Iterator<List<String>> batches = storage.list(owner.root())
                    .map(Storage.Entry::key)
                    .gather(Gatherers.windowFixed(KEYS_PER_QUERY))
                    .iterator();
            while (batches.hasNext()) {
                List<String> unknown = unknown(owner, batches.next());
                count += unknown.size();
                example = unknown.stream()
                        .filter(key -> Keys.idIn(owner.root(), key).isPresent())
                        .findAny()
                        .map(key -> " One is " + key + ".")
                        .orElse(example);
            }
        }
        sql.sql("update installation set unknown_files = ?").param(count).update();
        if (count > 0) {
            LOG.warn(
                    "Stored files that the database does not know: {}. They are left alone. They may be someone else's,"
                            + " or newer than a dump that was restored.{}",
                    count,
                    example);
        }
    }

    /** Asks in the order of a file's life, so that one that moves on meanwhile is still found. */
    private List<String> unknown(FileOwner owner, List<String> keys) {
        List<String> left = without(keys, "unclaimed_file where key = given");
        left.removeAll(owner.named(left));
        return without(left, "erasure where starts_with(given, target)");
    }

    private List<String> without(List<String> keys, String rows) {
        return new ArrayList<>(sql.sql("select given from unnest(?) given where not exists (select from " + rows + ")")
                .param(keys.toArray(String[]::new))
                .query((row, _) -> row.getString(1))
                .list());
    }
}
