package org.relaxmap.service;

import java.util.HashMap;
import java.util.Map;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Spring settings that follow from ours by more than a placeholder. */
final class DerivedSettings {
    private DerivedSettings() {}

    static void addTo(ConfigurableEnvironment environment) {
        Map<String, Object> derived = new HashMap<>();
        String certificate = environment.getRequiredProperty("relaxmap.tls.certificate");
        String privateKey = environment.getRequiredProperty("relaxmap.tls.private-key");
        if (certificate.isEmpty() != privateKey.isEmpty()) {
            throw new BadSettingException(
                    "Set both RELAXMAP_TLS_CERTIFICATE and RELAXMAP_TLS_PRIVATE_KEY, or neither.");
        }
        if (!certificate.isEmpty()) {
            derived.put("server.ssl.certificate", certificate);
            derived.put("server.ssl.certificate-private-key", privateKey);
        }
        boolean behindProxy = environment.getRequiredProperty("relaxmap.behind-proxy", Boolean.class);
        derived.put("server.forward-headers-strategy", behindProxy ? "native" : "none");
        environment.getPropertySources().addLast(new MapPropertySource("derived", derived));
    }
}
