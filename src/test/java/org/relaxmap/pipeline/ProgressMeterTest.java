package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ProgressMeterTest {
    private final List<Progress> seen = new CopyOnWriteArrayList<>();
    private long nanos;

    @AutoClose
    private final ProgressMeter meter = new ProgressMeter(
            new Listener() {
                @Override
                public void progress(Progress progress) {
                    seen.add(progress);
                }
            },
            () -> nanos);

    private Double leftAfter(double seconds) {
        synchronized (meter) {
            nanos += (long) (1e9 * seconds);
            meter.tick();
            return seen.getLast().etaSeconds();
        }
    }

    @Test
    void theTimeLeftIncludesWritingAndCountsDownUntilItIsStale() {
        meter.startEngine(3);
        meter.progress("surveying", 0.1);
        assertThat(leftAfter(10)).isNull();

        meter.secondsLeft(27);
        meter.progress("joint prior", 0.4);
        assertThat(leftAfter(0)).isCloseTo(30, within(1e-6));
        assertThat(leftAfter(1)).isCloseTo(29, within(1e-6));
        assertThat(leftAfter(10)).isCloseTo(19, within(1e-6));
        assertThat(leftAfter(10)).isNull();

        meter.writing(1);
        assertThat(seen.getLast()).isEqualTo(new Progress("writing", 0, 1, 0.0));
        assertThat(seen).extracting(Progress::fraction).isSorted();
    }

    @Test
    void aListenerThatThrowsAtATickStopsTheRun() {
        var stop = new IllegalStateException();
        var listener = new Listener() {
            @Override
            public void progress(Progress progress) {
                if (nanos > 0) {
                    throw stop;
                }
            }
        };
        try (var own = new ProgressMeter(listener, () -> nanos)) {
            own.secondsLeft(30);
            own.progress("joint prior", 0.4);
            nanos += 1_000_000_000L;
            own.tick();

            assertThatThrownBy(own::checkpoint).isSameAs(stop);
        }
    }

    @Test
    void passesOnANewStageAtOnceAndThinsTheRest() {
        for (int i = 0; i < 100; i++) {
            meter.progress(i < 50 ? "reading" : "fitting", i / 100.0);
        }
        assertThat(seen).extracting(Progress::stage).containsExactly("reading", "fitting");
    }
}
