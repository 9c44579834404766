package org.relaxmap.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void aSumIsRoundedAlikeOnAnyNumberOfThreads() {
        double inOrder = 0;
        for (int i = 0; i < 1000; i++) {
            inOrder += Math.pow(-1.03, i);
        }
        assertThat(new Parallel(7, () -> {}).sum(1000, i -> Math.pow(-1.03, i))).isEqualTo(inOrder);
    }

    @Test
    void aCheckpointStopsTheLoopWithItsOwnException() {
        var stop = new IllegalStateException();
        var started = new AtomicInteger();
        var finished = new AtomicInteger();
        var parallel = new Parallel(3, () -> {
            if (started.incrementAndGet() > 10) {
                throw stop;
            }
        });
        assertThatThrownBy(() -> parallel.forEach(1000, _ -> finished.incrementAndGet()))
                .isSameAs(stop);
        assertThat(finished).hasValue(10);
    }
}
