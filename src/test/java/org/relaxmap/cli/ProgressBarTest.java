package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.relaxmap.pipeline.Progress;

class ProgressBarTest {
    private static String shown(boolean terminal) {
        var text = new StringWriter();
        var nanos = new AtomicLong();
        try (var bar = new ProgressBar(new PrintWriter(text), terminal, nanos::get)) {
            for (int step = 0; step <= 128; step++) {
                nanos.addAndGet(200_000_000);
                bar.progress(new Progress("iterating", step, step / 128.0, 128.0 - step));
            }
        }
        return text.toString();
    }

    @Test
    void aTerminalGetsOneLineRedrawn() {
        assertThat(shown(true))
                .doesNotContain("\n")
                .contains("[##########----------]  50 %  iterating, iteration 64, 1 min 4 s left");
    }

    @Test
    void aLogGetsAFewPlainLines() {
        assertThat(shown(false)).doesNotContain("\033").hasLineCount(11).contains("100 %");
    }
}
