package org.relaxmap.service.delivery;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.pipeline.ExportOptions;
import org.relaxmap.pipeline.Exports;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Attachments;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An export is made as a scratch file first, so that a failure is a clean error and a slow client holds no memory. */
@RestController
@RequestMapping("/api/v1/jobs/{id}/exports")
class ExportController {
    private static final int MADE_AT_ONCE = 2;
    private static final Duration MAX_WAIT = Duration.ofSeconds(20);

    private interface Content {
        void write(Exports exports, OutputStream out) throws IOException;
    }

    private final Jobs jobs;
    private final Storage storage;
    private final Scratch scratch;
    private final Audit audit;
    private final PatientDetails patients;
    private final Semaphore slots = new Semaphore(MADE_AT_ONCE, true);

    ExportController(Jobs jobs, Storage storage, Scratch scratch, Audit audit, PatientDetails patients) {
        this.jobs = jobs;
        this.storage = storage;
        this.scratch = scratch;
        this.audit = audit;
        this.patients = patients;
    }

    @GetMapping("/" + Exports.DICOM_ZIP)
    void dicom(
            Client client,
            @PathVariable UUID id,
            @RequestParam(required = false) @Nullable String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        StoredJob job = jobs.owned(client, id);
        ExportOptions options = job.options().export();
        DicomFormat chosen = format == null ? options.dicomFormat() : formatNamed(format);
        send(
                job,
                Exports.DICOM_ZIP,
                (exports, out) -> exports.writeDicomZip(out, chosen, patients.forDicom(job)),
                request,
                response);
    }

    @GetMapping("/" + Exports.BIDS_ZIP)
    void bids(Client client, @PathVariable UUID id, HttpServletRequest request, HttpServletResponse response)
            throws IOException, InterruptedException {
        StoredJob job = jobs.owned(client, id);
        send(
                job,
                Exports.BIDS_ZIP,
                (exports, out) -> exports.writeBidsZip(out, job.options().export()),
                request,
                response);
    }

    private static DicomFormat formatNamed(String name) {
        return Arrays.stream(DicomFormat.values())
                .filter(format -> format.id().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> ApiException.badRequest("'format' must be classic or parametric-map."));
    }

    private void send(
            StoredJob job, String name, Content content, HttpServletRequest request, HttpServletResponse response)
            throws IOException, InterruptedException {
        if (job.state() != JobState.SUCCEEDED) {
            throw new ApiException(
                    404,
                    "not-found",
                    "The job has no exports: its state is " + job.state().id() + ".");
        }
        try (Scratch.Folder folder = scratch.newFolder()) {
            Path zip = folder.path().resolve(name);
            make(job, content, folder, zip);
            response.setContentType("application/zip");
            response.setContentLengthLong(Files.size(zip));
            Attachments.name(response, job.id(), name);
            if (request.getMethod().equals("GET")) {
                audit.record(job.client(), "export.download", job.id() + "/" + name);
                Files.copy(zip, response.getOutputStream());
            }
        }
    }

    private void make(StoredJob job, Content content, Scratch.Folder folder, Path zip)
            throws IOException, InterruptedException {
        if (!slots.tryAcquire(MAX_WAIT.toSeconds(), TimeUnit.SECONDS)) {
            throw new ApiException(503, "unavailable", "Too many exports are being made. Try again.", MAX_WAIT);
        }
        try (OutputStream out = Files.newOutputStream(zip)) {
            Exports exports = StoredResults.exports(job, storage, folder);
            if (exports.maps().isEmpty()) {
                throw new ApiException(404, "not-found", "The job has no exports: its scan gives no maps.");
            }
            content.write(exports, out);
        } catch (NoSuchFileException e) {
            throw new ApiException(404, "not-found", "The results are no longer in the storage.");
        } finally {
            slots.release();
        }
    }
}
