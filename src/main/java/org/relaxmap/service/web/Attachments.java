package org.relaxmap.service.web;

import jakarta.servlet.http.HttpServletResponse;
import java.util.UUID;
import org.springframework.http.HttpHeaders;

/** Names what is downloaded. */
public final class Attachments {
    private Attachments() {}

    /** The start of the job's id tells its files from another's, and names no patient. */
    public static void name(HttpServletResponse response, UUID jobId, String file) {
        response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"%.8s-%s\"".formatted(jobId, file));
    }
}
