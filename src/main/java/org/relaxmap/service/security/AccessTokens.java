package org.relaxmap.service.security;

import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/** Finds the client behind a JWT access token of the configured issuer. */
@Component
class AccessTokens {
    /** RFC 9068's type, and what the many providers that predate it write. */
    private static final Set<String> ACCESS_TYPES = Set.of("at+jwt", "jwt", "jose", "");
    /** Keycloak's typ claim and Cognito's token_use, for their access tokens and for their others. */
    private static final Set<String> ACCESS_USES = Set.of("bearer", "access");

    private static final Set<String> OTHER_USES = Set.of("id", "refresh", "offline", "logout");

    /** OpenID Connect defines these for ID tokens alone. */
    private static final Set<String> ID_TOKEN_CLAIMS = Set.of("nonce", "at_hash", "c_hash", "s_hash");

    private final OidcSettings oidc;
    private final @Nullable JwtDecoder decoder;

    AccessTokens(OidcSettings oidc) {
        this.oidc = oidc;
        this.decoder = oidc.issuer().isEmpty() ? null : newDecoder(oidc);
    }

    private static JwtDecoder newDecoder(OidcSettings oidc) {
        var keys = new IssuerKeys(oidc, InstantSource.system());
        // In the background, so that an issuer that is down does not stop the start.
        var _ = keys.refresh();
        NimbusJwtDecoder made = NimbusJwtDecoder.withJwkSource(keys)
                .jwsAlgorithms(all -> all.addAll(List.of(SignatureAlgorithm.values())))
                .jwtProcessorCustomizer(processor -> processor.setJWSTypeVerifier((_, _) -> {}))
                .build();
        var unexpired = new JwtTimestampValidator();
        unexpired.setAllowEmptyExpiryClaim(false);
        made.setJwtValidator(new DelegatingOAuth2TokenValidator<Jwt>(
                unexpired,
                new JwtIssuerValidator(oidc.issuer()),
                jwt -> isFor(oidc.audience(), jwt)
                        ? OAuth2TokenValidatorResult.success()
                        : OAuth2TokenValidatorResult.failure(new OAuth2Error(OAuth2ErrorCodes.INVALID_TOKEN))));
        return made;
    }

    /** @throws AuthenticationServiceException if the issuer's keys are needed and cannot be had */
    Optional<Client> holderOf(String token) {
        if (decoder == null || StringUtils.countOccurrencesOf(token, ".") != 2) {
            return Optional.empty();
        }
        try {
            // No key's client has a colon in its name, so no token can pass for one.
            return Optional.of(decoder.decode(token))
                    .filter(AccessTokens::grantsAccess)
                    .map(jwt -> jwt.getClaimAsString(oidc.clientClaim()))
                    .filter(name -> name.matches("\\P{Cc}{1,255}"))
                    .map(name -> new Client("oidc:" + name));
        } catch (BadJwtException e) {
            return Optional.empty();
        } catch (JwtException e) {
            throw new AuthenticationServiceException("The issuer's keys cannot be fetched", e);
        }
    }

    /** Cognito's access tokens have no audience, and name the app client that they were issued to. */
    private static boolean isFor(String audience, Jwt jwt) {
        List<String> named = jwt.getAudience();
        return (named == null || named.isEmpty())
                ? "access".equals(jwt.getClaims().get("token_use"))
                        && audience.equals(jwt.getClaims().get("client_id"))
                : named.contains(audience);
    }

    private static boolean grantsAccess(Jwt jwt) {
        String type = lowerCase(jwt.getHeaders().get("typ")).replaceFirst("^application/", "");
        List<String> uses = List.of(
                lowerCase(jwt.getClaims().get("typ")), lowerCase(jwt.getClaims().get("token_use")));
        // Logout and security event tokens need have no type, but always have an events claim.
        if (!ACCESS_TYPES.contains(type)
                || jwt.hasClaim("events")
                || uses.stream().anyMatch(OTHER_USES::contains)) {
            return false;
        }
        // A token that says what it is may have a nonce, as Keycloak's had until version 25.
        return type.equals("at+jwt") || uses.stream().anyMatch(ACCESS_USES::contains) || !looksLikeIdToken(jwt);
    }

    /** Entra's may have none of the standard signs, but only its access tokens name the application that asked. */
    private static boolean looksLikeIdToken(Jwt jwt) {
        boolean fromEntra = jwt.hasClaim("tid") && jwt.hasClaim("ver");
        return ID_TOKEN_CLAIMS.stream().anyMatch(jwt::hasClaim)
                || (fromEntra && !jwt.hasClaim("azp") && !jwt.hasClaim("appid"));
    }

    private static String lowerCase(@Nullable Object value) {
        return value == null ? "" : value.toString().toLowerCase(Locale.ROOT);
    }
}
