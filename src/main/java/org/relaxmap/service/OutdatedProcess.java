package org.relaxmap.service;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import org.relaxmap.service.platform.Schema;
import org.relaxmap.service.web.ApiException;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Once a later version has migrated the database, this one changes nothing in it and exports nothing from it. */
@Component
final class OutdatedProcess extends OncePerRequestFilter {
    private final Schema schema;

    OutdatedProcess(Schema schema) {
        this.schema = schema;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String path = request.getServletPath();
        boolean onlyShows = request.getMethod().matches("GET|HEAD|OPTIONS") && !path.contains("/exports/");
        if (path.startsWith("/api/") && !onlyShows && schema.hasOutgrownUs()) {
            throw new ApiException(
                    503,
                    "unavailable",
                    "This process is older than its database, and is waiting to be replaced. Try again shortly.",
                    Duration.ofSeconds(5));
        }
        chain.doFilter(request, response);
    }
}
