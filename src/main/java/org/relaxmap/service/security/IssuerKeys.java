package org.relaxmap.service.security;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The issuer's signing keys. One background thread fetches them, its answer or failure is remembered, and only a few
 * requests may wait for it. Nimbus's and Spring's own sources let a silent issuer hold every thread of the server.
 */
final class IssuerKeys implements JWKSource<SecurityContext> {
    static final Duration BETWEEN_FETCHES = Duration.ofSeconds(5);
    static final Duration FRESH = Duration.ofMinutes(5);
    static final Duration KEPT_IN_AN_OUTAGE = Duration.ofHours(1);
    static final int MAX_WAITING = 16;

    private static final int TIMEOUT_MILLIS = 10_000;
    private static final Duration MAX_WAIT = Duration.ofSeconds(3);
    private static final int MAX_DOCUMENT_BYTES = 1 << 20;

    private final OidcSettings oidc;
    private final InstantSource clock;
    private final DefaultResourceRetriever http =
            new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_DOCUMENT_BYTES);
    private final Semaphore waiting = new Semaphore(MAX_WAITING);
    private volatile Fetched known = new Fetched(new JWKSet(), Instant.EPOCH);
    private volatile Instant lastEnded = Instant.EPOCH;
    private @Nullable CompletableFuture<JWKSet> latest;

    private record Fetched(JWKSet keys, Instant at) {}

    IssuerKeys(OidcSettings oidc, InstantSource clock) {
        this.oidc = oidc;
        this.clock = clock;
    }

    @Override
    public List<JWK> get(JWKSelector selector, @Nullable SecurityContext context) throws KeySourceException {
        Fetched held = known;
        Duration age = Duration.between(held.at(), clock.instant());
        List<JWK> found = age.compareTo(KEPT_IN_AN_OUTAGE) < 0 ? selector.select(held.keys()) : List.of();
        if (!found.isEmpty() && age.compareTo(FRESH) < 0) {
            return found;
        }
        try {
            return selector.select(await(refresh()));
        } catch (KeySourceException e) {
            if (found.isEmpty()) {
                throw e;
            }
            return found;
        }
    }

    /** Starts a fetch, unless one is under way or has just ended. */
    synchronized CompletableFuture<JWKSet> refresh() {
        if (latest == null || (latest.isDone() && !clock.instant().isBefore(lastEnded.plus(BETWEEN_FETCHES)))) {
            latest = CompletableFuture.supplyAsync(this::fetch, Thread::startVirtualThread);
        }
        return latest;
    }

    private JWKSet await(CompletableFuture<JWKSet> fetch) throws KeySourceException {
        boolean waits = !fetch.isDone() && waiting.tryAcquire();
        try {
            return fetch.get(waits ? MAX_WAIT.toMillis() : 0, TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new KeySourceException("The issuer's keys cannot be fetched", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KeySourceException("Interrupted", e);
        } finally {
            if (waits) {
                waiting.release();
            }
        }
    }

    private JWKSet fetch() {
        try {
            JWKSet keys = JWKSet.parse(read(oidc.jwksUri().isEmpty() ? discover() : oidc.jwksUri()));
            known = new Fetched(keys, clock.instant());
            return keys;
        } catch (IOException | ParseException e) {
            throw new IllegalStateException(e);
        } finally {
            lastEnded = clock.instant();
        }
    }

    /** Where OpenID Connect Discovery puts the document, then the two places of RFC 8414. */
    private String discover() throws IOException, ParseException {
        URI issuer = URI.create(oidc.issuer());
        String origin = issuer.getScheme() + "://" + issuer.getRawAuthority();
        String path = issuer.getRawPath().replaceFirst("/$", "");
        IOException failure = new FileNotFoundException();
        for (String place : List.of(
                path + "/.well-known/openid-configuration",
                "/.well-known/openid-configuration" + path,
                "/.well-known/oauth-authorization-server" + path)) {
            try {
                Map<String, Object> document = JSONObjectUtils.parse(read(origin + place));
                if (oidc.issuer().equals(document.get("issuer")) && document.get("jwks_uri") instanceof String keys) {
                    return keys;
                }
                throw new ParseException("The discovery document names another issuer, or no jwks_uri", 0);
            } catch (IOException e) {
                failure = e;
            }
        }
        throw failure;
    }

    private String read(String address) throws IOException {
        if (!address.matches("https?://\\S+")) {
            throw new IOException(address + " is not an HTTP address");
        }
        return http.retrieveResource(URI.create(address).toURL()).getContent();
    }
}
