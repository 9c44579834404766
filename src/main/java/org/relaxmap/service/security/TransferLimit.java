package org.relaxmap.service.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.JsonBody;
import org.springframework.http.HttpHeaders;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Shares out the threads that wait on the network for an upload or a download. No one gets more than are left free, so
 * a client has half at most, and the next still finds room. The server's other threads stay free for the other requests.
 */
final class TransferLimit extends OncePerRequestFilter {
    /** Results, exports, and what needs no key apart from the probes: the console's files and the contract. */
    private static final Pattern DOWNLOAD =
            Pattern.compile("/api/v1/jobs/[^/]+/(results|exports)/.*|/api/v1/openapi.yaml|(?!/api/|/actuator/).*");

    private final Map<Share, Integer> taken = new HashMap<>();
    private int free;

    /** Small bodies are counted apart, so that a client's uploads never keep it from searching or cancelling. */
    private record Share(Optional<Client> client, boolean smallBody) {}

    TransferLimit(int transfers) {
        free = transfers;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long length = request.getContentLengthLong();
        if (length <= 0
                && request.getHeader(HttpHeaders.TRANSFER_ENCODING) == null
                && !DOWNLOAD.matcher(request.getServletPath()).matches()) {
            chain.doFilter(request, response);
            return;
        }
        var share = new Share(Credentials.caller(), length > 0 && length <= JsonBody.MAX_BYTES);
        take(share);
        try {
            chain.doFilter(request, response);
        } finally {
            giveBack(share);
        }
    }

    private synchronized void take(Share share) {
        if (taken.getOrDefault(share, 0) >= free) {
            throw new ApiException(
                    429,
                    "too-many-transfers",
                    "You have your share of this server's uploads and downloads under way. Let some of them end first.",
                    Duration.ofSeconds(5));
        }
        taken.merge(share, 1, Integer::sum);
        free--;
    }

    private synchronized void giveBack(Share share) {
        taken.computeIfPresent(share, (_, count) -> count == 1 ? null : count - 1);
        free++;
    }
}
