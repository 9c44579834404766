package org.relaxmap.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Loops over independent items on several threads, the caller's among them. Results do not depend on the thread count,
 * as long as each item writes only its own outputs.
 *
 * @param checkpoint runs before every item, on any of the threads, and may throw to stop the loop
 */
public record Parallel(int threads, Runnable checkpoint) {
    private static final Executor HELPERS = Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("relaxmap-compute-", 0).factory());

    /** The work for one item. {@code worker} is below {@link #threads()}, and indexes scratch space. */
    public interface Body {
        void run(int worker, int item);
    }

    public static Parallel onAllCores() {
        return new Parallel(Runtime.getRuntime().availableProcessors(), () -> {});
    }

    public void forEach(int count, IntConsumer body) {
        forEach(count, (_, item) -> body.accept(item));
    }

    /** Returns when every thread has stopped, and rethrows the first failure. */
    public void forEach(int count, Body body) {
        var next = new AtomicInteger();
        var failure = new AtomicReference<@Nullable Throwable>();
        IntConsumer drain = worker -> {
            try {
                for (int item; failure.get() == null && (item = next.getAndIncrement()) < count; ) {
                    checkpoint.run();
                    body.run(worker, item);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        };
        List<CompletableFuture<Void>> others = new ArrayList<>();
        for (int w = 1; w < Math.min(threads, count); w++) {
            int worker = w;
            others.add(CompletableFuture.runAsync(() -> drain.accept(worker), HELPERS));
        }
        drain.accept(0);
        others.forEach(CompletableFuture::join);
        switch (failure.get()) {
            case RuntimeException e -> throw e;
            case Error e -> throw e;
            case null, default -> {}
        }
    }

    /** Adds the items' values in the order of the items, so that rounding is the same on every run. */
    public double sum(int count, IntToDoubleFunction term) {
        double[] terms = new double[count];
        forEach(count, item -> terms[item] = term.applyAsDouble(item));
        double total = 0;
        for (double value : terms) {
            total += value;
        }
        return total;
    }
}
