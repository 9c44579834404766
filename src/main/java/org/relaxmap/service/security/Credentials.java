package org.relaxmap.service.security;

import com.nimbusds.jwt.JWTParser;
import jakarta.servlet.http.HttpServletRequest;
import java.text.ParseException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/** Finds the client behind a bearer token: an API key, or a JWT from the configured issuer. */
@Component
record Credentials(ApiKeys keys, AccessTokens tokens) implements AuthenticationManager {
    static final String ADMIN = "ADMIN";

    private static final String SCHEME = "Bearer ";

    static Optional<Client> caller() {
        Authentication current = SecurityContextHolder.getContext().getAuthentication();
        return current != null && current.getPrincipal() instanceof Client client
                ? Optional.of(client)
                : Optional.empty();
    }

    /** Unlike Spring's own resolver, it allows whatever characters an operator chose for the administrator's key. */
    static @Nullable String tokenIn(HttpServletRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        String token = StringUtils.startsWithIgnoreCase(header, SCHEME)
                ? header.substring(SCHEME.length()).strip()
                : "";
        return token.isEmpty() ? null : token;
    }

    @Override
    public Authentication authenticate(Authentication presented) {
        String token = ((BearerTokenAuthenticationToken) presented).getToken();
        return keys.holderOf(token)
                .map(holder -> admit(
                        holder.client(),
                        new Grant(holder.keyId(), () -> keys.holderOf(token).isPresent())))
                .or(() -> tokens.holderOf(token)
                        .map(client -> admit(client, new Grant("token", () -> isUnexpired(token)))))
                .orElseThrow(() -> new InvalidBearerTokenException("Unknown key or token"));
    }

    private static Authentication admit(Client client, Grant grant) {
        return new PreAuthenticatedAuthenticationToken(
                client, grant, AuthorityUtils.createAuthorityList(client.isAdmin() ? List.of(ADMIN) : List.of()));
    }

    /** For a token that has been verified, and so has an expiry. */
    private static boolean isUnexpired(String token) {
        try {
            return Instant.now()
                    .isBefore(JWTParser.parse(token)
                            .getJWTClaimsSet()
                            .getExpirationTime()
                            .toInstant());
        } catch (ParseException e) {
            return false;
        }
    }
}
