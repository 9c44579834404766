package org.relaxmap.service.security;

import java.time.Duration;
import java.util.List;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.web.ApiException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.http.HttpHeaders;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.filter.CorsFilter;

/** Lets pages from the named origins call the API. */
@ConfigurationProperties("relaxmap.cors")
record Cors(List<String> origins) {
    Cors {
        if (!origins.stream().allMatch(origin -> origin.matches("https?://[^*/\\s]+/?"))) {
            throw new BadSettingException(
                    "RELAXMAP_CORS_ORIGINS must list origins, as https://viewer.example.org, with no path or wildcard.");
        }
    }

    /**
     * Any other origin gets no CORS headers, so its browser stops it. Its request is not refused outright, because our
     * own console looks foreign from behind a proxy that ends TLS.
     */
    CorsFilter filter() {
        var allowed = new CorsConfiguration();
        allowed.setAllowedOrigins(origins);
        allowed.addAllowedMethod(CorsConfiguration.ALL);
        allowed.addAllowedHeader(CorsConfiguration.ALL);
        // No cookies are used, so browsers honour the wildcard.
        allowed.addExposedHeader(CorsConfiguration.ALL);
        allowed.setMaxAge(Duration.ofMinutes(10));
        return new CorsFilter(request -> {
            if (allowed.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) != null) {
                return allowed;
            }
            if (CorsUtils.isPreFlightRequest(request)) {
                throw new ApiException(403, "forbidden", "This origin is not named in RELAXMAP_CORS_ORIGINS.");
            }
            return null;
        });
    }
}
