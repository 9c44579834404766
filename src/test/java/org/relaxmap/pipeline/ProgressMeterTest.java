package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressMeterTest {
    private final List<Progress> seen = new ArrayList<>();
    private long nanos;
    private final ProgressMeter meter = new ProgressMeter(
            new Listener() {
                @Override
                public void progress(Progress progress) {
                    seen.add(progress);
                }
            },
            () -> nanos);

    @Test
    void theTimeLeftFollowsTheEnginesPaceAndIncludesWriting() {
        meter.opening(0);
        assertThat(seen.getLast().etaSeconds()).isNull();
        nanos += 50_000_000_000L;
        meter.startEngine(3);
        nanos += 10_000_000_000L;
        meter.progress("reading", 0.25);
        assertThat(seen.getLast().etaSeconds()).isCloseTo(33, within(1e-6));
        meter.writing(0);
        nanos += 4_000_000_000L;
        meter.writing(0.5);
        assertThat(seen.getLast().etaSeconds()).isCloseTo(4, within(1e-6));
        meter.writing(1);
        assertThat(seen.getLast()).isEqualTo(new Progress("writing", 0, 1, 0.0));
        assertThat(seen).extracting(Progress::fraction).isSorted();
    }

    @Test
    void aSlowStartIsSoonForgotten() {
        meter.startEngine(0);
        nanos += 60_000_000_000L;
        meter.progress("calibrating", 0.1);
        nanos += 1_000_000_000L;
        meter.progress("reading", 0.2);
        assertThat(seen.getLast().etaSeconds()).isCloseTo(8, within(1e-6));
    }

    @Test
    void passesOnANewStageAtOnceAndThinsTheRest() {
        for (int i = 0; i < 100; i++) {
            meter.progress(i < 50 ? "reading" : "fitting", i / 100.0);
        }
        assertThat(seen).extracting(Progress::stage).containsExactly("reading", "fitting");
    }
}
