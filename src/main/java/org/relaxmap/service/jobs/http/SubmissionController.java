package org.relaxmap.service.jobs.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.util.UUID;
import org.relaxmap.mri.Identity;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.jobs.submit.Intake;
import org.relaxmap.service.jobs.submit.JobDraft;
import org.relaxmap.service.jobs.submit.JobSettings;
import org.relaxmap.service.jobs.submit.MultipartSource;
import org.relaxmap.service.jobs.submit.StoredSources;
import org.relaxmap.service.jobs.submit.Submissions;
import org.relaxmap.service.jobs.submit.UploadedJob;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.JsonBody;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@RestController
@RequestMapping("/api/v1")
record SubmissionController(Submissions submissions, StoredSources sources, Intake intake, JobViews views) {
    @PostMapping(path = "/jobs", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    ResponseEntity<JobView> submitFiles(Client client, HttpServletRequest request) throws IOException {
        return accept(client, request, new MultipartSource(request));
    }

    /** It has a path of its own too, since a generated client gives each route one kind of body. */
    @PostMapping(
            path = {"/jobs", "/jobs/uploaded"},
            consumes = MediaType.APPLICATION_JSON_VALUE)
    ResponseEntity<JobView> submitUploads(Client client, HttpServletRequest request) throws IOException {
        return accept(client, request, sources.uploads(JsonBody.read(request, UploadedJob.class)));
    }

    @PostMapping("/jobs/{id}/rerun")
    ResponseEntity<JobView> rerun(Client client, @PathVariable UUID id, HttpServletRequest request) throws IOException {
        return accept(client, request, sources.earlierJob(id, JsonBody.read(request, JobSettings.class)));
    }

    @PostMapping("/jobs/simulated")
    ResponseEntity<JobView> submitSimulated(Client client, HttpServletRequest request) throws IOException {
        return accept(client, request, sources.simulatedScan(JsonBody.read(request, JobSettings.class)));
    }

    @PostMapping("/inspections")
    JsonNode inspect(
            Client client, @RequestParam(defaultValue = "false") boolean showPatient, HttpServletRequest request)
            throws IOException {
        Intake.Inspected found =
                intake.inspect(client, sources.uploads(JsonBody.read(request, UploadedJob.class)), showPatient);
        Identity patient = found.patient();
        return patient == null
                ? found.description()
                : ((ObjectNode) found.description()).putPOJO("patient", PatientView.of(patient));
    }

    private ResponseEntity<JobView> accept(Client client, HttpServletRequest request, JobDraft.Source source)
            throws IOException {
        StoredJob job = submissions.submit(client, request.getHeader("Idempotency-Key"), source);
        return ResponseEntity.accepted()
                .location(URI.create(JobView.path(job)))
                .header(HttpHeaders.RETRY_AFTER, "1")
                .contentType(MediaType.APPLICATION_JSON)
                .body(views.of(job));
    }
}
