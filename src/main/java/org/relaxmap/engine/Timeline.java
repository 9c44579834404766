package org.relaxmap.engine;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Turns the progress of each step into that of the whole run, and times the stages. */
final class Timeline {
    private final Observer observer;
    private final double totalCost;
    private final Map<String, Double> seconds = new LinkedHashMap<>();
    private double finishedCost;
    private double stepCost;
    private double fraction;
    private long sinceNanos = System.nanoTime();
    private String stage = "";

    /** Costs are in any one unit of time. */
    Timeline(Observer observer, double totalCost) {
        this.observer = observer;
        this.totalCost = totalCost;
    }

    synchronized void begin(String newStage, double cost) {
        lap();
        finishedCost += stepCost;
        stepCost = cost;
        stage = newStage;
        progress(0);
    }

    /** Within one step, the time since the last report belonged to this stage. */
    synchronized void progress(String inStage, double done) {
        stage = inStage;
        progress(done);
    }

    synchronized void progress(double done) {
        lap();
        fraction = Math.clamp((finishedCost + done * stepCost) / totalCost, fraction, 1);
        observer.progress(stage, fraction);
    }

    synchronized Map<String, Double> seconds() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
    }

    private void lap() {
        long now = System.nanoTime();
        if (!stage.isEmpty()) {
            seconds.merge(stage, (now - sinceNanos) / 1e9, Double::sum);
        }
        sinceNanos = now;
    }
}
