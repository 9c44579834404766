package org.relaxmap.service.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.security.authentication.AuthenticationServiceException;

class AccessTokensTest {
    private static Issuer issuer;
    private static OidcSettings settings;
    private static AccessTokens tokens;

    private volatile Instant now = Instant.now();
    private final IssuerKeys keys = new IssuerKeys(settings, () -> now);
    private final int earlierRequests = issuer.requests();

    @BeforeAll
    static void start() throws Exception {
        issuer = new Issuer();
        settings = new OidcSettings(issuer.url(), "relaxmap", "", "sub");
        tokens = new AccessTokens(settings);
        String token = issuer.sign(issuer.claims("ann"), "JWT");
        await().ignoreExceptions().until(() -> tokens.holderOf(token).isPresent());
    }

    @AfterEach
    void recover() {
        issuer.become(Issuer.Health.WELL);
    }

    @AfterAll
    static void stop() {
        issuer.close();
    }

    private List<JWK> key(String id) throws KeySourceException {
        return keys.get(new JWKSelector(new JWKMatcher.Builder().keyID(id).build()), null);
    }

    /** Lets time pass, and a fetch that is then due end. */
    private void after(Duration time) {
        now = now.plus(time);
        keys.refresh().exceptionally(_ -> null).join();
    }

    @ParameterizedTest
    @CsvSource({
        "JWT, true",
        "jwt, true",
        "at+jwt, true",
        "application/AT+JWT, true",
        ", true",
        "logout+jwt, false",
        "secevent+jwt, false",
        "dpop+jwt, false",
        "id_token+jwt, false"
    })
    void onlyTheTypesOfAnAccessTokenAreTaken(String type, boolean taken) throws Exception {
        assertThat(tokens.holderOf(issuer.sign(issuer.claims("ann"), type)).isPresent())
                .isEqualTo(taken);
    }

    @Test
    void otherTokensAreKnownByTheirClaimsWhenTheirTypeSaysNothing() throws Exception {
        for (var claims : List.of(
                issuer.claims("ann")
                        .claim("events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())),
                issuer.claims("ann").claim("typ", "ID"),
                issuer.claims("ann").claim("token_use", "id"))) {
            assertThat(tokens.holderOf(issuer.sign(claims, "JWT"))).isEmpty();
        }
        assertThat(tokens.holderOf(issuer.sign(issuer.claims("ann").claim("typ", "Bearer"), "JWT")))
                .contains(new Client("oidc:ann"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JWT    | aud=relaxmap nonce=n at_hash=h                | false
            JWT    | aud=relaxmap nonce=n                          | false
            JWT    | aud=relaxmap c_hash=h azp=app                 | false
            JWT    | aud=relaxmap tid=t ver=2.0 roles=r            | false
            JWT    | aud=relaxmap tid=t ver=2.0 azp=app            | true
            JWT    | aud=relaxmap tid=t ver=1.0 appid=app          | true
            JWT    | aud=relaxmap typ=Bearer nonce=n               | true
            at+jwt | aud=relaxmap nonce=n                          | true
                   | token_use=access client_id=relaxmap           | true
                   | token_use=access client_id=other              | false
                   | token_use=access client_id=relaxmap aud=other | false
                   | token_use=id aud=relaxmap                     | false
                   | client_id=relaxmap                            | false
            """)
    void theAccessTokensOfEntraKeycloakAndCognitoAreToldFromTheirIdTokens(String type, String given, boolean taken)
            throws Exception {
        var claims = issuer.claims("ann").claim("aud", null);
        for (String claim : given.split(" ", -1)) {
            claims.claim(claim.replaceFirst("=.*", ""), claim.replaceFirst(".*=", ""));
        }

        assertThat(tokens.holderOf(issuer.sign(claims, type)).isPresent()).isEqualTo(taken);
    }

    @Test
    void unknownKeysCostOneFetchAtATime() throws Exception {
        after(Duration.ZERO);
        for (int i = 0; i < 50; i++) {
            assertThat(key("unknown-" + i)).isEmpty();
        }
        assertThat(issuer.requests() - earlierRequests).as("discovery and keys").isEqualTo(2);

        after(IssuerKeys.BETWEEN_FETCHES);
        assertThat(issuer.requests() - earlierRequests).isEqualTo(4);
    }

    @Test
    void aFailureIsRememberedAndKnownKeysOutlastItForAWhile() throws Exception {
        after(Duration.ZERO);
        issuer.become(Issuer.Health.FAILING);
        after(IssuerKeys.FRESH);
        int asked = issuer.requests();

        assertThat(key("one")).hasSize(1);
        assertThatThrownBy(() -> key("two")).isInstanceOf(KeySourceException.class);
        assertThat(issuer.requests()).isEqualTo(asked);

        after(IssuerKeys.KEPT_IN_AN_OUTAGE);
        assertThatThrownBy(() -> key("one")).isInstanceOf(KeySourceException.class);
        issuer.become(Issuer.Health.WELL);
        after(IssuerKeys.BETWEEN_FETCHES);
        assertThat(key("one")).hasSize(1);
    }

    @Test
    void aSilentIssuerHoldsOnlyAFewThreads() {
        issuer.become(Issuer.Health.SILENT);
        List<Thread> pollers = Stream.generate(() -> Thread.ofPlatform().start(new FutureTask<>(() -> key("one"))))
                .limit(3 * IssuerKeys.MAX_WAITING)
                .toList();

        await().pollInterval(Duration.ofMillis(10))
                .until(() -> pollers.stream()
                        .map(Thread::getState)
                        .noneMatch(state -> state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED));
        assertThat(pollers).filteredOn(Thread::isAlive).hasSizeLessThanOrEqualTo(IssuerKeys.MAX_WAITING);
        issuer.become(Issuer.Health.WELL);
        after(Duration.ZERO);
    }

    @Test
    void anOutageIsNotTakenForABadToken() throws Exception {
        var misdirected = new AccessTokens(new OidcSettings(issuer.url(), "relaxmap", "not an address", "sub"));
        String token = issuer.sign(issuer.claims("ann"), "JWT");

        assertThatThrownBy(() -> misdirected.holderOf(token)).isInstanceOf(AuthenticationServiceException.class);
    }
}
