package org.relaxmap.service.jobs;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import org.relaxmap.service.security.Client;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
class SubmissionController {
    private final Submissions submissions;
    private final JobViews views;

    SubmissionController(Submissions submissions, JobViews views) {
        this.submissions = submissions;
        this.views = views;
    }

    @PostMapping(path = "/jobs", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    ResponseEntity<JobView> submitFiles(Client client, HttpServletRequest request) throws IOException {
        return accept(client, request, new MultipartSource(request));
    }

    private ResponseEntity<JobView> accept(Client client, HttpServletRequest request, Draft.Source source)
            throws IOException {
        Job job = submissions.submit(client, request.getHeader("Idempotency-Key"), source);
        return ResponseEntity.accepted()
                .location(URI.create(JobView.path(job)))
                .header(HttpHeaders.RETRY_AFTER, "1")
                .contentType(MediaType.APPLICATION_JSON)
                .body(views.of(job));
    }
}
