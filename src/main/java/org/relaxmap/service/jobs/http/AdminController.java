package org.relaxmap.service.jobs.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.AdminCancellation;
import org.relaxmap.service.jobs.ClientUsage;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.Overview;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Choices;
import org.relaxmap.service.web.JsonBody;
import org.relaxmap.service.web.Page;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The security configuration keeps everything under /admin for the administrator. */
@RestController
record AdminController(Overview overview, ClientUsage usage, AdminCancellation cancellation) {
    record AllJobs(
            List<Overview.JobOutline> items,
            @Nullable String startCursor,
            @Nullable String nextCursor,
            List<Overview.StateTotal> totals,
            ClientUsage.UploadTotal uploads) {}

    record ClientsJobs(@Nullable String client, @Nullable String state) {}

    record Cancelled(int cancelled) {}

    @GetMapping("/api/v1/admin/jobs")
    AllJobs list(
            @RequestParam(required = false) @Nullable String state,
            @RequestParam(required = false) @Nullable String client,
            @RequestParam(defaultValue = "newest") String order,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable String cursor) {
        Page<Overview.JobOutline> page = overview.page(
                state == null ? null : Choices.named("state", state, JobState.values()),
                client == null ? null : clientNamed(client).name(),
                Choices.named("order", order, Overview.Sorting.values()),
                limit,
                cursor);
        return new AllJobs(
                page.items(), page.startCursor(), page.nextCursor(), overview.totals(client), usage.uploads(client));
    }

    @GetMapping("/api/v1/admin/clients")
    Page<ClientUsage.ClientOutline> clients(
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable String cursor) {
        return usage.page(limit, cursor);
    }

    @PostMapping("/api/v1/admin/jobs/{id}/cancel")
    Cancelled cancel(@PathVariable UUID id) {
        return new Cancelled(cancellation.cancel(id) ? 1 : 0);
    }

    @PostMapping("/api/v1/admin/jobs/cancel")
    Cancelled cancelAll(HttpServletRequest request) throws IOException {
        ClientsJobs body = JsonBody.read(request, ClientsJobs.class);
        JobState[] unfinished = {JobState.QUEUED, JobState.RUNNING};
        Set<JobState> states =
                body.state() == null ? Set.of(unfinished) : Set.of(Choices.named("state", body.state(), unfinished));
        return new Cancelled(cancellation.cancelAll(clientNamed(body.client()), states));
    }

    private static Client clientNamed(@Nullable String name) {
        if (name == null || !name.matches("\\P{Cc}+")) {
            throw ApiException.badRequest("'client' must be a client's name.");
        }
        return new Client(name);
    }
}
