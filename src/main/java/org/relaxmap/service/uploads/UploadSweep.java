package org.relaxmap.service.uploads;

import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.time.Duration;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.storage.Erasures;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.support.TransactionTemplate;

/** Erases expired uploads. */
@Configuration(proxyBeanMethods = false)
class UploadSweep {
    private final UploadTable table;
    private final Erasures erasures;
    private final Audit audit;
    private final TransactionTemplate transaction;

    UploadSweep(UploadTable table, Erasures erasures, Audit audit, TransactionTemplate transaction) {
        this.table = table;
        this.erasures = erasures;
        this.audit = audit;
        this.transaction = transaction;
    }

    @Bean
    Task<Void> sweepUploads(@Value("${relaxmap.retention.sweep-interval}") Duration interval) {
        return Tasks.recurring("sweep-uploads", FixedDelay.of(interval)).execute((_, _) -> sweep());
    }

    void sweep() {
        transaction.executeWithoutResult(_ -> table.deleteExpired().forEach(upload -> {
            var client = new Client(upload.client());
            erasures.request(Upload.prefix(upload.id()), client, Erasures.Kind.UPLOAD, upload.id());
            audit.record(client, "upload.expire", upload.id().toString());
        }));
        erasures.carryOut(Upload.ROOT);
    }
}
