package org.relaxmap.service.uploads;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import org.relaxmap.service.web.ApiException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** What tus asks of every request and response, even those that are refused before they reach a controller. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 20)
final class TusFilter extends OncePerRequestFilter {
    static final String PATH = "/api/v1/uploads";

    private static final String VERSION = "1.0.0";

    static void requireVersion(HttpServletRequest request) {
        if (!VERSION.equals(request.getHeader("Tus-Resumable"))) {
            throw new ApiException(412, "unsupported-tus-version", "Send the header Tus-Resumable: " + VERSION + ".");
        }
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !(request.getServletPath() + "/").startsWith(PATH + "/");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        response.setHeader("Tus-Resumable", VERSION);
        response.setHeader("Tus-Version", VERSION);
        String override = request.getHeader("X-HTTP-Method-Override");
        chain.doFilter(override == null ? request : as(override.toUpperCase(Locale.ROOT), request), response);
    }

    /** For clients and proxies that cannot send PATCH or DELETE. Security sees the same method as the controller. */
    private static HttpServletRequest as(String method, HttpServletRequest request) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public String getMethod() {
                return method;
            }
        };
    }
}
