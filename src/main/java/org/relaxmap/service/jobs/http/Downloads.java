package org.relaxmap.service.jobs.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import org.relaxmap.service.jobs.JobResult;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Attachments;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.ServletWebRequest;

/** Sends a result, or one range of it, and notes that in the audit trail first. */
@Component
class Downloads {
    private final Storage storage;
    private final Audit audit;

    Downloads(Storage storage, Audit audit) {
        this.storage = storage;
        this.audit = audit;
    }

    void send(StoredJob job, JobResult result, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        String etag = '"' + result.sha256() + '"';
        if (new ServletWebRequest(request, response).checkNotModified(etag)) {
            return;
        }
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        long size = result.size();
        long start = 0;
        long length = size;
        Optional<HttpRange> range = rangeIn(request, etag);
        if (range.isPresent()) {
            start = range.get().getRangeStart(size);
            length = range.get().getRangeEnd(size) - start + 1;
            if (length <= 0) {
                response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + size);
                throw new ApiException(416, "range-not-satisfiable", "The file has only " + size + " bytes.");
            }
            response.setStatus(HttpServletResponse.SC_PARTIAL_CONTENT);
            response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes " + start + "-" + (start + length - 1) + "/" + size);
        }
        response.setContentType(typeOf(result.name()));
        response.setContentLengthLong(length);
        Attachments.name(response, job.id(), result.name());
        if (request.getMethod().equals("GET")) {
            try (InputStream content = storage.read(result.key(), start, length)) {
                audit.record(job.client(), "result.download", job.id() + "/" + result.name());
                content.transferTo(response.getOutputStream());
            } catch (NoSuchFileException e) {
                throw new ApiException(404, "not-found", "The result is no longer in the storage.");
            }
        }
    }

    /** HTTP lets a server answer a malformed range, or several, with the whole file. */
    private static Optional<HttpRange> rangeIn(HttpServletRequest request, String etag) {
        String onlyIf = request.getHeader(HttpHeaders.IF_RANGE);
        try {
            List<HttpRange> ranges = HttpRange.parseRanges(request.getHeader(HttpHeaders.RANGE));
            return ranges.size() == 1 && (onlyIf == null || onlyIf.equals(etag))
                    ? Optional.of(ranges.getFirst())
                    : Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static String typeOf(String name) {
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "gz" -> "application/gzip";
            case "json" -> MediaType.APPLICATION_JSON_VALUE;
            case "csv" -> "text/csv;charset=UTF-8";
            case "txt" -> "text/plain;charset=UTF-8";
            case "png" -> MediaType.IMAGE_PNG_VALUE;
            default -> MediaType.APPLICATION_OCTET_STREAM_VALUE;
        };
    }
}
