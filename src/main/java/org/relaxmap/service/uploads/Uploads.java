package org.relaxmap.service.uploads;

import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.FixedDelay;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.function.Uncheck;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.StorageQuota;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** A client's uploads. Another client's, like an expired one, does not exist. */
@Service
public final class Uploads {
    private static final Duration SETTLING_PAUSE = Duration.ofMillis(50);
    private static final int SETTLING_PAUSES = 20;

    private final UploadTable table;
    private final Storage storage;
    private final Erasures erasures;
    private final StorageQuota quota;
    private final Audit audit;
    private final TransactionTemplate transaction;
    private final UploadSettings settings;

    Uploads(
            UploadTable table,
            Storage storage,
            Erasures erasures,
            StorageQuota quota,
            Audit audit,
            TransactionTemplate transaction,
            UploadSettings settings) {
        this.table = table;
        this.storage = storage;
        this.erasures = erasures;
        this.quota = quota;
        this.audit = audit;
        this.transaction = transaction;
        this.settings = settings;
    }

    /**
     * A whole upload, for a job to copy. Asking for it puts off its expiry.
     *
     * @throws ApiException 404 if the client has no such upload, 409 if bytes are still missing
     */
    public FinishedUpload finished(Client client, UUID id) {
        Upload upload = table.use(client, id).orElseThrow(Uploads::notFound);
        if (upload.missing() > 0) {
            throw new ApiException(
                    409,
                    "upload-incomplete",
                    "Upload " + id + " has " + upload.received() + " of its " + upload.length()
                            + " bytes. Send the rest first.");
        }
        return new FinishedUpload(upload, table.pieces(id), storage);
    }

    Upload create(Client client, long length, String metadata) {
        return transaction.execute(_ -> {
            quota.claim(client, length);
            Uncheck.run(() -> storage.requireRoom(length));
            if (table.count(client) >= settings.perClient()) {
                throw new ApiException(
                        429,
                        "too-many-uploads",
                        "You have " + settings.perClient() + " uploads, which is the limit. Delete those that are"
                                + " used, or wait for them to expire.",
                        settings.expiry());
            }
            Upload upload = table.insert(client, length, metadata);
            audit.record(client, "upload.create", upload.id().toString());
            return upload;
        });
    }

    Upload find(Client client, UUID id) {
        return table.find(client, id).orElseThrow(Uploads::notFound);
    }

    /**
     * A client that has just lost its connection asks where to resume while we are still saving what did arrive. A
     * short wait for that spares it a wrong answer.
     */
    Upload findSettled(Client client, UUID id) {
        Upload upload = find(client, id);
        for (int pauses = 0; upload.writer() != null && pauses < SETTLING_PAUSES; pauses++) {
            LockSupport.parkNanos(SETTLING_PAUSE.toNanos());
            upload = find(client, id);
        }
        return upload;
    }

    void delete(Client client, UUID id) {
        transaction.executeWithoutResult(_ -> {
            if (table.delete(client, id).isEmpty()) {
                throw notFound();
            }
            erase(client, id, "upload.delete");
        });
        erasures.carryOut(Upload.prefix(id));
    }

    @Bean
    Task<Void> sweepUploads(@Value("${relaxmap.retention.sweep-interval}") Duration interval) {
        return Tasks.recurring("sweep-uploads", FixedDelay.of(interval)).execute((_, _) -> sweep());
    }

    /** Erases expired uploads. */
    void sweep() {
        transaction.executeWithoutResult(_ -> table.deleteExpired()
                .forEach(upload -> erase(new Client(upload.client()), upload.id(), "upload.expire")));
        erasures.carryOut(Upload.ROOT);
    }

    private void erase(Client client, UUID id, String action) {
        erasures.request(Upload.prefix(id), client, Erasures.Kind.UPLOAD, id);
        audit.record(client, action, id.toString());
    }

    static ApiException notFound() {
        return ApiException.notFound("upload, or it has expired");
    }
}
