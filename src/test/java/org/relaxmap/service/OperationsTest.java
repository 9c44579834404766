package org.relaxmap.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OperationsTest {
    private final TestService service = TestService.shared();

    @Test
    void theDiskMetricWatchesTheFoldersThatHoldData() {
        assertThat(service.admin().get("/actuator/prometheus").text().lines())
                .filteredOn(line -> line.startsWith("disk_free_bytes"))
                .map(line -> line.replaceFirst(".*path=\"(.*)\".*", "$1"))
                .containsExactlyInAnyOrder(
                        service.dataFolder().toString(),
                        service.dataFolder().resolve("files").toString(),
                        service.dataFolder().resolve("scratch").toString());
    }
}
