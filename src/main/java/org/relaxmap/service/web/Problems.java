package org.relaxmap.service.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.ErrorResponse;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Answers with a problem wherever a request fails: in a controller, or in a filter before it. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
public final class Problems extends OncePerRequestFilter implements HandlerExceptionResolver {
    private static final Set<String> CONTENT_HEADERS =
            Set.of("content-length", "content-type", "content-disposition", "etag");

    Problems() {}

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException {
        try {
            chain.doFilter(request, response);
        } catch (ServletException | RuntimeException | IOException e) {
            if (response.isCommitted() && response.getStatus() >= HttpServletResponse.SC_BAD_REQUEST) {
                // Tomcat has already answered, as it does when a request's body breaks off or stalls.
                return;
            }
            if (response.isCommitted()) {
                // Only a broken connection can still tell the client that the body is not whole.
                throw e instanceof IOException broken ? broken : new IOException(e);
            }
            send(request, response, Refusals.of(e));
        }
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        if (response.isCommitted()) {
            return null;
        }
        if (failure instanceof ErrorResponse standard) {
            standard.getHeaders().forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
        }
        send(request, response, Refusals.of(failure));
        return new ModelAndView();
    }

    /** Replaces the response's body. Headers that do not describe the body are kept. */
    public static void send(HttpServletRequest request, HttpServletResponse response, ApiException refusal) {
        Map<String, List<String>> kept = new LinkedHashMap<>();
        response.getHeaderNames().stream()
                .filter(name -> !CONTENT_HEADERS.contains(name.toLowerCase(Locale.ROOT)))
                .forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
        response.reset();
        kept.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));

        response.setStatus(refusal.status());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        refusal.retryAfter()
                .ifPresent(wait -> response.setHeader(
                        HttpHeaders.RETRY_AFTER, Long.toString(Math.max(1, Math.ceilDiv(wait.toMillis(), 1000)))));
        ObjectNode problem = JsonMapper.shared().valueToTree(refusal.problem());
        problem.put("status", refusal.status());
        if (request.getRequestURI() != null) {
            problem.put("instance", request.getRequestURI());
        }
        byte[] body = JsonMapper.shared().writeValueAsBytes(problem);
        response.setContentLength(body.length);
        try {
            response.getOutputStream().write(body);
        } catch (IOException e) {
            // The client has gone, so there is no one to tell.
        }
    }
}
