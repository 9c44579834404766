package org.relaxmap.service.security;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.JsonBody;
import org.relaxmap.service.web.Page;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
record AccessController(ApiKeys keys, Audit audit) {
    private static final Pattern CLIENT_NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,62}");

    record KeyRequest(@Nullable String client) {}

    @PostMapping("/keys")
    @ResponseStatus(HttpStatus.CREATED)
    ApiKeys.NewKey createKey(Client admin, HttpServletRequest request) throws IOException {
        String client = JsonBody.read(request, KeyRequest.class).client();
        if (client == null || !CLIENT_NAME.matcher(client).matches() || new Client(client).isAdmin()) {
            throw ApiException.badRequest("'client' must be a name other than admin: up to 63 lower-case letters,"
                    + " digits, dots, hyphens and underscores, starting with a letter or digit.");
        }
        ApiKeys.NewKey key = keys.create(client);
        audit.record(admin, "key.create", key.id().toString());
        return key;
    }

    @GetMapping("/keys")
    List<ApiKeys.Key> listKeys() {
        return keys.all();
    }

    @DeleteMapping("/keys/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void revokeKey(Client admin, @PathVariable UUID id) {
        if (!keys.revoke(id)) {
            throw ApiException.notFound("key");
        }
        audit.record(admin, "key.revoke", id.toString());
    }

    @GetMapping("/audit")
    Page<Audit.Event> auditTrail(
            Client client,
            @RequestParam(required = false) @Nullable UUID subject,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable Long cursor) {
        return audit.visibleTo(client, subject, Page.Request.of(limit, cursor));
    }
}
