package org.relaxmap.service.uploads;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.Limits;
import org.relaxmap.service.web.ApiException;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;

/** tus 1.0, with its creation, checksum, expiration and termination extensions. */
@RestController
@RequestMapping(TusFilter.PATH)
class TusController {
    private static final String BYTES = "application/offset+octet-stream";

    private final Uploads uploads;
    private final PieceWriter pieces;
    private final long maxSize;

    TusController(Uploads uploads, PieceWriter pieces, Limits limits) {
        this.uploads = uploads;
        this.pieces = pieces;
        this.maxSize = limits.jobBytes().toBytes();
    }

    @RequestMapping(method = RequestMethod.OPTIONS)
    ResponseEntity<Void> describe() {
        return ResponseEntity.noContent()
                .header("Tus-Extension", "creation,checksum,expiration,termination")
                .header("Tus-Checksum-Algorithm", String.join(",", Checksum.ALGORITHMS))
                .header("Tus-Max-Size", Long.toString(maxSize))
                .build();
    }

    @PostMapping
    ResponseEntity<Void> create(Client client, HttpServletRequest request) {
        TusFilter.requireVersion(request);
        long length = byteCount(request, "Upload-Length");
        if (length > maxSize) {
            throw new ApiException(413, "too-large", "An upload may have at most " + maxSize + " bytes.");
        }
        String metadata = request.getHeader("Upload-Metadata");
        Upload upload = uploads.create(client, length, metadata == null ? "" : Metadata.checked(metadata));
        // Relative, so that it is right behind any proxy.
        return ResponseEntity.created(URI.create(TusFilter.PATH + "/" + upload.id()))
                .headers(progress(upload))
                .build();
    }

    @RequestMapping(path = "/{id}", method = RequestMethod.HEAD)
    ResponseEntity<Void> offset(Client client, @PathVariable UUID id, HttpServletRequest request) {
        Upload upload = uploads.findSettled(client, id);
        TusFilter.requireVersion(request);
        HttpHeaders headers = progress(upload);
        headers.set("Upload-Length", Long.toString(upload.length()));
        if (!upload.metadata().isBlank()) {
            headers.set("Upload-Metadata", upload.metadata());
        }
        return ResponseEntity.ok()
                .headers(headers)
                .cacheControl(CacheControl.noStore())
                .build();
    }

    @PatchMapping("/{id}")
    ResponseEntity<Void> append(Client client, @PathVariable UUID id, HttpServletRequest request) throws IOException {
        Upload upload = uploads.find(client, id);
        TusFilter.requireVersion(request);
        if (!BYTES.equalsIgnoreCase(
                String.valueOf(request.getContentType()).split(";", 2)[0].strip())) {
            throw new ApiException(415, "unsupported-media-type", "Send the bytes as Content-Type: " + BYTES + ".");
        }
        if (byteCount(request, "Upload-Offset") != upload.received()) {
            throw new ApiException(
                    409, "offset-mismatch", "The upload has " + upload.received() + " bytes. Resume from there.");
        }
        if (request.getContentLengthLong() > upload.missing()) {
            throw PieceWriter.tooLong(upload);
        }
        Upload grown = pieces.receive(upload, request.getInputStream(), checksum(request));
        return ResponseEntity.noContent().headers(progress(grown)).build();
    }

    @DeleteMapping("/{id}")
    ResponseEntity<Void> delete(Client client, @PathVariable UUID id, HttpServletRequest request) {
        uploads.find(client, id);
        TusFilter.requireVersion(request);
        uploads.delete(client, id);
        return ResponseEntity.noContent().build();
    }

    private static @Nullable Checksum checksum(HttpServletRequest request) {
        String header = request.getHeader("Upload-Checksum");
        return header == null ? null : Checksum.parse(header);
    }

    private static long byteCount(HttpServletRequest request, String header) {
        String value = String.valueOf(request.getHeader(header));
        if (!value.matches("[0-9]+")) {
            throw ApiException.badRequest("The header " + header + " must give a whole number of bytes.");
        }
        try {
            return Long.parseLong(value);
        } catch (NumberFormatException pastEveryLimit) {
            return Long.MAX_VALUE;
        }
    }

    private static HttpHeaders progress(Upload upload) {
        HttpHeaders headers = new HttpHeaders();
        headers.set("Upload-Offset", Long.toString(upload.received()));
        headers.setInstant("Upload-Expires", upload.expiresAt());
        return headers;
    }
}
