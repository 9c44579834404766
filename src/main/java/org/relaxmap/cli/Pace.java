package org.relaxmap.cli;

import org.relaxmap.pipeline.Progress;

/** Judges the time left from the pace since the work began. */
final class Pace {
    private static final double MIN_SHARE = 0.02;

    private long startNanos = System.nanoTime();

    Progress progress(String stage, double done) {
        if (done == 0) {
            startNanos = System.nanoTime();
        }
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        return new Progress(stage, 0, done, done < MIN_SHARE ? null : seconds * (1 - done) / done);
    }
}
