package org.relaxmap.service.jobs.submit;

import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Method;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Inspection;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.service.jobs.InputRole;
import org.relaxmap.service.jobs.JobHook;
import org.relaxmap.service.jobs.JobInput;
import org.relaxmap.service.jobs.JobKeys;
import org.relaxmap.service.jobs.NewJob;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.Reconstructor;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.Limits;
import org.relaxmap.service.security.StorageQuota;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.FolderStorage;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Takes in a draft's files within the limits, and refuses what their headers already show to be wrong. */
@Component
public class Intake {
    private final Storage storage;
    private final Erasures erasures;
    private final Scratch scratch;
    private final Reconstructor reconstructor;
    private final StorageQuota quota;
    private final PatientDetails patients;
    private final Limits limits;
    private final Method defaultMethod;
    private final ObjectProvider<JobHook> hooks;
    /** Reading headers takes heap and a core, which a crowd of submissions must not take from status requests. */
    private final Semaphore readers = new Semaphore(2, true);

    /** @param patient what the job's DICOM would carry, if that was asked for and the files can be used */
    public record Inspected(JsonNode description, @Nullable Identity patient) {}

    Intake(
            Storage storage,
            Erasures erasures,
            Scratch scratch,
            Reconstructor reconstructor,
            StorageQuota quota,
            PatientDetails patients,
            Limits limits,
            @Value("${relaxmap.default-method}") String defaultMethod,
            ObjectProvider<JobHook> hooks) {
        this.storage = storage;
        this.erasures = erasures;
        this.scratch = scratch;
        this.reconstructor = reconstructor;
        this.quota = quota;
        this.patients = patients;
        this.limits = limits;
        this.hooks = hooks;
        try {
            this.defaultMethod = Options.methodNamed(defaultMethod);
        } catch (BadInputException e) {
            throw new BadSettingException("RELAXMAP_DEFAULT_METHOD cannot be used. " + e.getMessage(), e);
        }
    }

    public Method defaultMethod() {
        return defaultMethod;
    }

    JobDraft newDraft(Client client) {
        long room = quota.room(client);
        return new JobDraft(client, storage, bytes -> {
            requireFitsOneJob(bytes);
            requireFitsScratch(storage.scratchBytes(bytes));
            if (bytes > room) {
                throw quota.exceeded();
            }
        });
    }

    JobDraft fingerprintOnly(Client client) {
        return new JobDraft(client, null, this::requireFitsOneJob);
    }

    private void requireFitsOneJob(long bytes) {
        long maxJobBytes = limits.jobBytes().toBytes();
        if (bytes > maxJobBytes) {
            throw new ApiException(
                    413, "too-large", "A job's files may have at most " + maxJobBytes + " bytes together.");
        }
    }

    private void requireFitsScratch(long bytes) {
        if (bytes > scratch.limitBytes()) {
            throw new ApiException(
                    413,
                    "too-large",
                    "The files are larger than this server's scratch space of " + scratch.limitBytes()
                            + " bytes. Ask the operator to enlarge it.");
        }
    }

    /** The job that a complete draft would be. */
    NewJob check(JobDraft draft, @Nullable String idempotencyKey) throws IOException {
        Options options = draft.options().withDefaultMethod(defaultMethod);
        Plan plan = read(draft, storage, inputs -> reconstructor.check(inputs, options));
        hooks.orderedStream().forEach(hook -> hook.checkSubmission(draft.client(), options, plan));
        // In its one spelling, however the client wrote it.
        Options settled = options.withMethod(options.method());
        if (!patients.areKept()) {
            patients.setApart(draft.id(), plan.identity(), settled);
        }
        return new NewJob(
                draft.id(),
                draft.client(),
                draft.inputs(),
                settled,
                draft.priority(),
                limits.grantsPriority(draft.client()) ? draft.priority() : 0,
                draft.label(),
                plan,
                !patients.areKept(),
                idempotencyKey,
                idempotencyKey == null ? null : draft.fingerprint());
    }

    /** Reports what a job would make of the files. They are copied to scratch space, and nothing is kept. */
    public Inspected inspect(Client client, JobDraft.Source source, boolean withPatient) throws IOException {
        try (Scratch.Folder folder = scratch.newFolder()) {
            var temporary = new FolderStorage(folder.path());
            var draft = new JobDraft(client, temporary, bytes -> {
                requireFitsOneJob(bytes);
                requireFitsScratch(bytes);
                Uncheck.run(() -> folder.claim(bytes, 0));
            });
            source.fill(draft);
            Options options = draft.options().withDefaultMethod(defaultMethod);
            return read(draft, temporary, inputs -> {
                var inspection = Inspection.of(inputs, options);
                JsonNode json = JsonMapper.shared().valueToTree(inspection);
                if (!withPatient || !inspection.usable()) {
                    return new Inspected(json, null);
                }
                Identity header = reconstructor.check(inputs, options).identity();
                return new Inspected(json, new DicomIdentity(options.export().identity(header)).carriedBy(draft.id()));
            });
        }
    }

    private <T> T read(JobDraft draft, Storage holder, Function<Inputs, T> reader) throws IOException {
        if (draft.inputs().stream().noneMatch(input -> input.role() == InputRole.KSPACE)) {
            throw ApiException.badRequest("Send at least one 'kspace' file, as in: curl -F kspace=@scan.h5");
        }
        try (Scratch.Folder folder = scratch.newFolder()) {
            Inputs inputs = JobInput.fetch(draft.inputs(), holder, folder, 0);
            readers.acquireUninterruptibly();
            try {
                return reader.apply(inputs);
            } finally {
                readers.release();
            }
        }
    }

    void discard(JobDraft draft) {
        erasures.discardUnclaimed(JobKeys.all(draft.id()));
    }
}
