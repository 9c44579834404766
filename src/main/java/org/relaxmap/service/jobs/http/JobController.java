package org.relaxmap.service.jobs.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.mri.Identity;
import org.relaxmap.service.jobs.JobResult;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.ProgressLog;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.Grant;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Choices;
import org.relaxmap.service.web.Page;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import tools.jackson.databind.util.RawValue;

@RestController
@RequestMapping("/api/v1/jobs")
record JobController(
        Jobs jobs,
        JobViews views,
        ProgressLog progressLog,
        EventStreams streams,
        Downloads downloads,
        PatientDetails patients) {
    record Whose(PatientView patient, PatientView.StudyView study) {}

    @GetMapping
    Page<JobView> list(
            Client client,
            @RequestParam(required = false) @Nullable String state,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable Long cursor) {
        JobState only = state == null ? null : Choices.named("state", state, JobState.values());
        return views.of(jobs.list(client, only, Page.Request.of(limit, cursor)));
    }

    @GetMapping("/{id}")
    JobView get(Client client, @PathVariable UUID id) {
        return views.of(jobs.owned(client, id));
    }

    /** It answers even where jobs do not show their patients, since it tells no more than the job's DICOM does. */
    @GetMapping("/{id}/patient")
    Whose patient(Client client, @PathVariable UUID id) throws IOException {
        Identity dicom = new DicomIdentity(patients.forDicom(jobs.owned(client, id))).carriedBy(id);
        return new Whose(PatientView.of(dicom), PatientView.StudyView.of(dicom));
    }

    @GetMapping("/{id}/iterations")
    List<RawValue> iterations(Client client, @PathVariable UUID id) {
        return progressLog.after(jobs.owned(client, id).id(), 0).stream()
                .map(entry -> new RawValue(entry.json()))
                .toList();
    }

    @GetMapping("/{id}/events")
    SseEmitter events(
            Client client,
            @PathVariable UUID id,
            @RequestHeader(name = "Last-Event-ID", defaultValue = "0") long lastEventId,
            HttpServletResponse response) {
        SseEmitter stream = streams.open(
                jobs.owned(client, id), lastEventId, Grant.current().orElseThrow());
        // Tells nginx and its kin to pass each event on at once.
        response.setHeader("X-Accel-Buffering", "no");
        return stream;
    }

    @GetMapping("/{id}/results/{name}")
    void download(
            Client client,
            @PathVariable UUID id,
            @PathVariable String name,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        StoredJob job = jobs.owned(client, id);
        JobResult result = job.result(name)
                .orElseThrow(() -> job.state() == JobState.SUCCEEDED
                        ? ApiException.notFound("result of this job")
                        : new ApiException(
                                404,
                                "not-found",
                                "The job has no results: its state is "
                                        + job.state().id() + "."));
        downloads.send(job, result, request, response);
    }

    @PostMapping("/{id}/cancel")
    JobView cancel(Client client, @PathVariable UUID id) {
        return views.of(jobs.cancel(client, id));
    }

    @DeleteMapping("/{id}")
    ResponseEntity<Erasures.Pending> delete(Client client, @PathVariable UUID id) {
        return jobs.delete(client, id)
                .map(pending -> ResponseEntity.accepted().body(pending))
                .orElseGet(() -> ResponseEntity.noContent().build());
    }
}
