package org.relaxmap.service.security;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.relaxmap.service.web.ApiException;
import org.springframework.web.filter.OncePerRequestFilter;

/** Holds each client to its requests per minute. */
final class RateLimit extends OncePerRequestFilter {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final long perMinute;
    private final LoadingCache<Client, Bucket> buckets;

    RateLimit(long perMinute) {
        this.perMinute = perMinute;
        // A bucket left alone for a minute is full again, so it may as well be forgotten.
        this.buckets = Caffeine.newBuilder()
                .expireAfterAccess(MINUTE)
                .build(_ -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(perMinute).refillGreedy(perMinute, MINUTE))
                        .build());
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Optional<ConsumptionProbe> refused = Credentials.caller()
                .map(client -> buckets.get(client).tryConsumeAndReturnRemaining(1))
                .filter(probe -> !probe.isConsumed());
        if (refused.isPresent()) {
            throw new ApiException(
                    429,
                    "too-many-requests",
                    "You may make " + perMinute + " requests a minute. Slow down, or follow a job by its events.",
                    Duration.ofNanos(refused.get().getNanosToWaitForRefill()));
        }
        chain.doFilter(request, response);
    }
}
