package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DeliverySettingsTest {
    @Test
    void aReceiverThatIsPrintedShowsNoSecret() {
        var destination = new DeliverySettings.Destination("https://a/?token=hush", List.of(), "Bearer hush", "A");
        var hook = new DeliverySettings.Hook("https://a/?token=hush", List.of(), List.of("whsec_hush"));
        assertThat(destination + " " + hook).doesNotContain("hush");
    }
}
