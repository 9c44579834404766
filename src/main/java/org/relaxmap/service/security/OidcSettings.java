package org.relaxmap.service.security;

import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** The issuer whose tokens are accepted. application.yaml explains each setting. */
@ConfigurationProperties("relaxmap.oidc")
record OidcSettings(String issuer, String audience, String jwksUri, String clientClaim) {
    OidcSettings {
        if (!issuer.isEmpty() && audience.isEmpty()) {
            throw new BadSettingException(
                    "Set RELAXMAP_OIDC_AUDIENCE too, or tokens that were issued for any other service would be accepted.");
        }
    }
}
