package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.security.Client;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class ReceiversTest {
    /** Binds variables, without their common prefix, as the service binds its environment. */
    private static DeliverySettings settings(Map<String, String> variables) {
        Map<String, Object> environment = new HashMap<>();
        Map.of("TIMEOUT", "60s", "FIRST_RETRY", "2s", "LONGEST_RETRY", "10m", "GIVE_UP_AFTER", "3d")
                .forEach((name, value) -> environment.put("RELAXMAP_DELIVERY_" + name, value));
        variables.forEach((name, value) -> environment.put("RELAXMAP_DELIVERY_" + name, value));
        DeliverySettings.requireKnown(environment.keySet());
        return new Binder(ConfigurationPropertySources.from(
                        new SystemEnvironmentPropertySource("systemEnvironment", environment)))
                .bindOrCreate("relaxmap.delivery", DeliverySettings.class);
    }

    @Test
    void theEnvironmentNamesReceiversAndTheirClients() {
        var receivers = new Receivers(settings(Map.of(
                "DESTINATIONS_PACS_URL", "dicom://MAIN_PACS@pacs.invalid:11112",
                "DESTINATIONS_PACS_CALLING_AE_TITLE", "QMRI",
                "DESTINATIONS_PACS_CLIENTS", "ris, oidc:lab",
                "DESTINATIONS_WEB_URL", "https://archive.invalid/dicom-web")));
        assertThat(receivers.destinations().find("pacs").orElseThrow().transport())
                .isEqualTo(new CStore("pacs.invalid", 11112, "MAIN_PACS", "QMRI", Duration.ofMinutes(1)));
        assertThat(receivers.destinations().namesFor(new Client("oidc:lab"))).containsExactly("pacs");
        assertThat(receivers.destinations().namesFor(new Client("lab"))).isEmpty();
        assertThat(receivers.destinations().namesFor(Client.ADMIN)).containsExactly("pacs", "web");
    }

    @ParameterizedTest
    @CsvSource({
        "DESTINATIONS_A_URL, dicom://pacs.invalid:104, AE title",
        "DESTINATIONS_A_URL, dicom://SEVENTEEN_LETTERS@pacs.invalid, AE title",
        "DESTINATIONS_A_URL, pacs.invalid:104, scheme",
        "DESTINATIONS_A_URL, ftp://pacs.invalid, https://",
        "DESTINATIONS_A_URL, https://me:hunter2@pacs.invalid, authorization",
        "DESTINATIONS_A_CLIENTS, ris, url",
        "DESTINATIONS_MAIN_PACS_URL, https://pacs.invalid, letters and digits",
        "WEBHOOKS_A_CLIENT, ris, not a setting",
        "WEBHOOKS_A_URL, https://ris.invalid, secret"
    })
    void aMistakeStopsTheStartAndQuotesNoAddress(String variable, String value, String complaint) {
        assertThatThrownBy(() -> new Receivers(settings(Map.of(variable, value))))
                .isInstanceOf(BadSettingException.class)
                .hasMessageContaining(complaint)
                .hasMessageNotContainingAny("invalid", "hunter2");
    }

    @Test
    void theWaitDoublesUpToItsLimit() {
        DeliverySettings settings = settings(Map.of());
        assertThat(settings.backOff(Duration.ZERO).toMillis()).isBetween(1600L, 2000L);
        assertThat(settings.backOff(Duration.ofSeconds(2 + 4 + 8)).toMillis()).isBetween(12_800L, 16_000L);
        assertThat(settings.backOff(Duration.ofDays(1)).toSeconds()).isBetween(480L, 600L);
    }
}
