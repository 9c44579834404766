package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.solver.Monitor;

class TimelineTest implements Observer {
    private final List<Double> fractions = new ArrayList<>();
    private final List<Double> estimates = new ArrayList<>();
    private long nanos;

    @Override
    public void progress(String stage, double fraction) {
        fractions.add(fraction);
    }

    @Override
    public void secondsLeft(double seconds) {
        estimates.add(seconds);
    }

    private void iterate(Monitor monitor, int seconds, double done) {
        nanos += seconds * 1_000_000_000L;
        monitor.iteration("iterating", 0.1, 0.5, 1, List.of(), done);
    }

    @Test
    void aSurveyThatOverrunsKeepsTheBarMovingAndGivesNoTime() {
        var timeline = new Timeline(this, 40, () -> nanos);
        timeline.begin("surveying", 4);
        for (int i = 1; i <= 20; i++) {
            timeline.progress(i / 4.0);
        }

        assertThat(fractions).isSorted().doesNotHaveDuplicates();
        assertThat(fractions.get(4)).isCloseTo(0.1, within(1e-9));
        assertThat(fractions.getLast()).isLessThan(0.5);
        assertThat(estimates).isEmpty();
    }

    @Test
    void theTimeLeftFollowsTheIterationsPaceAndTheirExpectedNumber() {
        var timeline = new Timeline(this, 24, () -> nanos);
        timeline.begin("initialising", 20);
        Monitor monitor = new IterationLog(this, timeline).monitor(1, 20, 0);

        iterate(monitor, 60, 1 / 10.0);
        assertThat(estimates).isEmpty();
        iterate(monitor, 3, 2 / 10.0);
        assertThat(estimates.getLast()).isCloseTo(8 * 3 + 6, within(1e-6));
        iterate(monitor, 3, 3 / 30.0);
        assertThat(estimates.getLast()).isCloseTo(27 * 3 + 6, within(1e-6));

        timeline.beginLast("fitting", 4);
        timeline.end();
        assertThat(fractions).isSorted().endsWith(1.0);
    }

    @Test
    void laterSlicesAreExpectedToTakeAsLongAsThisOne() {
        var timeline = new Timeline(this, 3 * 10, () -> nanos);
        timeline.begin("initialising", 10);
        Monitor monitor = new IterationLog(this, timeline).monitor(1, 10, 2);

        iterate(monitor, 1, 1 / 10.0);
        iterate(monitor, 1, 2 / 20.0);

        assertThat(estimates.getLast()).isCloseTo(3 * 20 - 2, within(1e-6));
    }
}
