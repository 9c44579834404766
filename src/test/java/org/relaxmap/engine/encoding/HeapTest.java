package org.relaxmap.engine.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapTest {
    @ParameterizedTest
    @CsvSource({
        "1024, 1024, 2048",
        "1024, 5000, 5120",
        "1024, 512, 1024",
        "1024, 400, 512",
        "1024, 4, 4",
        "0, 1024, 1024"
    })
    void anArrayCostsItsShareOfWholeRegions(long regionKib, int arrayKib, int heldKib) {
        assertThat(new Heap(regionKib << 10).floats(arrayKib * 256.0)).isCloseTo(heldKib * 1024.0, withinPercentage(2));
    }
}
