package org.relaxmap.service.uploads;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.Page;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** tus has no list, so a client that lost an upload's address could not otherwise erase its raw data. */
@RestController
record UploadListController(UploadTable table) {
    record UploadView(
            UUID id,
            String href,
            @Nullable String filename,
            long length,
            long offset,
            boolean finished,
            Instant expiresAt) {
        static UploadView of(Upload upload) {
            return new UploadView(
                    upload.id(),
                    TusFilter.PATH + "/" + upload.id(),
                    Metadata.filename(upload.metadata()).orElse(null),
                    upload.length(),
                    upload.received(),
                    upload.missing() == 0,
                    upload.expiresAt());
        }
    }

    @GetMapping(TusFilter.PATH)
    Page<UploadView> list(
            Client client,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable Long cursor) {
        Page<Upload> page = table.list(client, Page.Request.of(limit, cursor));
        return page.withItems(page.items().stream().map(UploadView::of).toList());
    }
}
