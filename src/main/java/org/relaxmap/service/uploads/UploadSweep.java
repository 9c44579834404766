package org.relaxmap.service.uploads;

import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.storage.Storage;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Erases expired uploads, and pieces whose row was never written or is gone. */
@Configuration(proxyBeanMethods = false)
class UploadSweep {
    private static final int KEYS_PER_QUERY = 500;

    private final UploadTable table;
    private final Storage storage;
    private final Audit audit;
    private final Duration orphanAge;

    UploadSweep(
            UploadTable table,
            Storage storage,
            Audit audit,
            @Value("${relaxmap.retention.orphans}") Duration orphanAge) {
        this.table = table;
        this.storage = storage;
        this.audit = audit;
        this.orphanAge = orphanAge;
    }

    @Bean
    Task<Void> sweepUploads(@Value("${relaxmap.retention.sweep-interval}") Duration interval) {
        return Tasks.recurring("sweep-uploads", FixedDelay.of(interval)).execute((_, _) -> sweep());
    }

    void sweep() {
        try {
            for (UploadTable.Expired upload : table.deleteExpired()) {
                audit.record(
                        new Client(upload.client()),
                        "upload.expire",
                        upload.id().toString());
                storage.deletePrefix(Upload.prefix(upload.id()));
            }
            sweepOrphans();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void sweepOrphans() throws IOException {
        Instant cutOff = Instant.now().minus(orphanAge);
        Stream<List<String>> batches = storage.list(Upload.ROOT)
                .filter(file -> file.modified().isBefore(cutOff))
                .map(Storage.Entry::key)
                .gather(Gatherers.windowFixed(KEYS_PER_QUERY));
        for (String orphan :
                batches.flatMap(keys -> table.unknown(keys).stream()).toList()) {
            storage.delete(orphan);
        }
    }
}
