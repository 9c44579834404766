package org.relaxmap.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Iteration;
import org.relaxmap.engine.Observer;

/** Joins opening, the engine and writing into one progress, and counts the time left down between the engine's estimates. */
final class ProgressMeter implements Observer, AutoCloseable {
    private static final double OPENING_SHARE = 0.04;
    private static final double WRITING_SHARE = 0.04;
    private static final double ENGINE_SHARE = 1 - OPENING_SHARE - WRITING_SHARE;
    private static final double MIN_INTERVAL_SECONDS = 0.1;
    private static final long TICK_MILLIS = 500;

    /** No estimate is exact to a second, so less than this is not told. */
    private static final double MIN_SECONDS_LEFT = 3;

    /** Once a countdown has fallen to this share of its estimate without news, any error in that would outweigh it. */
    private static final double MIN_SHARE_LEFT = 0.5;

    private final Listener listener;
    private final LongSupplier clockNanos;
    private final long originNanos;

    private final List<Iteration> history = new ArrayList<>();

    private double writingSeconds;
    private int iterations;
    private String stage = "opening";
    private double fraction;
    private Progress last = new Progress("", 0, 0, null);
    private double lastSeconds;
    private @Nullable ScheduledExecutorService ticker;

    /** What the listener threw at a tick, for the run's own threads to throw. */
    private volatile @Nullable RuntimeException stop;

    private double estimateSeconds;
    private double estimatedAtSeconds;

    ProgressMeter(Listener listener, LongSupplier clockNanos) {
        this.listener = listener;
        this.clockNanos = clockNanos;
        originNanos = clockNanos.getAsLong();
    }

    /** Since the run began. */
    double seconds() {
        return (clockNanos.getAsLong() - originNanos) / 1e9;
    }

    synchronized void opening(double share) {
        publish("opening", share * OPENING_SHARE);
    }

    synchronized void startEngine(double expectedWritingSeconds) {
        writingSeconds = expectedWritingSeconds;
    }

    @Override
    public synchronized void secondsLeft(double seconds) {
        // A busy machine slows the writing as it does the engine.
        estimate(seconds + Math.max(writingSeconds, WRITING_SHARE * (seconds() + seconds)));
        if (ticker == null) {
            ticker = Executors.newSingleThreadScheduledExecutor(
                    Thread.ofPlatform().daemon().name("relaxmap-countdown").factory());
            var _ = ticker.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void estimate(double seconds) {
        estimateSeconds = seconds;
        estimatedAtSeconds = seconds();
    }

    @Override
    public synchronized void progress(String inStage, double done) {
        publish(inStage, OPENING_SHARE + done * ENGINE_SHARE);
    }

    @Override
    public synchronized void iteration(Iteration iteration) {
        iterations = iteration.number();
        history.add(iteration);
        listener.iteration(iteration);
        publish(iteration.stage(), fraction);
    }

    @Override
    public void checkpoint() {
        listener.checkpoint();
        RuntimeException thrown = stop;
        if (thrown != null) {
            throw thrown;
        }
    }

    /** Keeps a time left that the listener was told from standing still. */
    synchronized void tick() {
        try {
            if (last.etaSeconds() != null && fraction < 1) {
                publish(stage, fraction);
            }
        } catch (RuntimeException e) {
            stop = e;
        }
    }

    synchronized List<Iteration> history() {
        return List.copyOf(history);
    }

    synchronized void writing(double share) {
        // What is left by now is smaller than the error of any estimate.
        estimate(0);
        publish("writing", 1 - (1 - share) * WRITING_SHARE);
    }

    /** The listener hears nothing after this. */
    @Override
    public synchronized void close() {
        estimate(0);
        last = new Progress(stage, iterations, fraction, null);
        if (ticker != null) {
            ticker.shutdown();
        }
    }

    private void publish(String inStage, double done) {
        stage = inStage;
        fraction = Math.max(fraction, done);
        double now = seconds();
        boolean news = !stage.equals(last.stage()) || iterations != last.iteration() || fraction >= 1;
        if (news || now - lastSeconds >= MIN_INTERVAL_SECONDS) {
            last = new Progress(stage, iterations, fraction, secondsLeftAt(now));
            lastSeconds = now;
            listener.progress(last);
        }
    }

    private @Nullable Double secondsLeftAt(double now) {
        if (fraction >= 1) {
            return 0.0;
        }
        double left = estimateSeconds - (now - estimatedAtSeconds);
        return left < Math.max(MIN_SECONDS_LEFT, MIN_SHARE_LEFT * estimateSeconds) ? null : left;
    }
}
