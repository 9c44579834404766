package org.relaxmap.service.jobs.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.search.JobFinder;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.JsonBody;
import org.relaxmap.service.web.Page;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Reads a search strictly, since a filter that is lost on the way would find other patients' jobs. */
@RestController
record SearchController(JobFinder finder, JobViews views) {
    /** Only JSON is taken: a body that is sent as a form would be used up in the search for the query's parameters. */
    @PostMapping(path = "/api/v1/jobs/search", consumes = MediaType.APPLICATION_JSON_VALUE)
    Page<JobView> search(
            Client client,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable Long cursor,
            HttpServletRequest request)
            throws IOException {
        JobSearch search = JsonBody.read(request, JobSearch.class);
        return views.of(finder.find(client, search.query(), search.page(limit, cursor)));
    }
}
