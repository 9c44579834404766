package org.relaxmap.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Progress;

/** Shows progress: one line redrawn in place on a terminal, and a plain line now and then in a log. */
final class ProgressBar implements Listener, AutoCloseable {
    private static final int CELLS = 20;
    private static final long REDRAW_NANOS = Duration.ofMillis(100).toNanos();
    private static final long LOG_STAGE_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long LOG_NANOS = Duration.ofSeconds(10).toNanos();
    private static final String CLEAR_LINE = "\r\033[K";

    private final PrintWriter err;
    private final boolean terminal;
    private final LongSupplier clockNanos;
    private String shownStage = "";
    private double shownFraction;
    private long shownAtNanos;

    ProgressBar(PrintWriter err) {
        this(err, onTerminal(), System::nanoTime);
    }

    ProgressBar(PrintWriter err, boolean terminal, LongSupplier clockNanos) {
        this.err = err;
        this.terminal = terminal;
        this.clockNanos = clockNanos;
    }

    @SuppressWarnings("SystemConsoleNull") // Java 25 gives null again when there is no terminal.
    private static boolean onTerminal() {
        Console console = System.console();
        return console != null && console.isTerminal() && !"dumb".equals(System.getenv("TERM"));
    }

    /** Text from a user's file, made unable to steer a terminal. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
    }

    @Override
    public synchronized void progress(Progress progress) {
        long now = clockNanos.getAsLong();
        if (!shownStage.isEmpty() && !isDue(progress, now - shownAtNanos)) {
            return;
        }
        shownStage = progress.stage();
        shownFraction = progress.fraction();
        shownAtNanos = now;
        err.print(terminal ? CLEAR_LINE + line(progress) : line(progress) + System.lineSeparator());
        err.flush();
    }

    private boolean isDue(Progress progress, long waitedNanos) {
        if (terminal) {
            return waitedNanos >= REDRAW_NANOS;
        }
        // A multi-slice scan passes through its stages once for each slice, which would flood a log.
        return (!progress.stage().equals(shownStage) && waitedNanos >= LOG_STAGE_NANOS)
                || progress.fraction() >= Math.min(shownFraction + 0.1, shownFraction < 1 ? 1 : 2)
                || waitedNanos >= LOG_NANOS;
    }

    private static String line(Progress progress) {
        int filled = (int) (CELLS * progress.fraction());
        var line = new StringBuilder(String.format(
                Locale.ROOT,
                "[%s%s] %3d %%  %s",
                "#".repeat(filled),
                "-".repeat(CELLS - filled),
                (int) (100 * progress.fraction()),
                progress.stage()));
        if (progress.iteration() > 0) {
            line.append(", iteration ").append(progress.iteration());
        }
        Double etaSeconds = progress.etaSeconds();
        if (etaSeconds != null && progress.fraction() < 1) {
            line.append(", ").append(duration(Math.max(1, etaSeconds))).append(" left");
        }
        return line.toString();
    }

    static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 60) {
            return whole + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole / 60 % 60 + " min";
    }

    @Override
    public synchronized void close() {
        if (terminal) {
            err.print(CLEAR_LINE);
            err.flush();
        }
    }
}
