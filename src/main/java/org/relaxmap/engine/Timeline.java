package org.relaxmap.engine;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Turns the progress of each step into that of the whole run, times the stages, and judges the time left. Costs are in
 * any one unit. They are first guesses, which a step may exceed or revise; what a unit takes is measured.
 */
final class Timeline {
    private final Observer observer;
    private final LongSupplier clockNanos;
    private final Map<String, Double> seconds = new LinkedHashMap<>();

    /** When each cost had been spent, from the first iteration on. */
    private final NavigableMap<Double, Long> marks = new TreeMap<>();

    private double finishedCost;
    private double stepCost;

    /** Of the steps that have not begun. */
    private double laterCost;

    /** Of the later slabs, if they take as many iterations as this one. */
    private double laterExcess;

    private double spentCost;
    private boolean iterating;
    private double fraction;
    private long sinceNanos;
    private String stage = "";

    Timeline(Observer observer, double totalCost) {
        this(observer, totalCost, System::nanoTime);
    }

    Timeline(Observer observer, double totalCost, LongSupplier clockNanos) {
        this.observer = observer;
        this.clockNanos = clockNanos;
        laterCost = totalCost;
        sinceNanos = clockNanos.getAsLong();
    }

    synchronized void begin(String newStage, double cost) {
        lap();
        // A method that settles early has not spent the rest of its cost.
        finishedCost = iterating ? spentCost : Math.max(finishedCost + stepCost, spentCost);
        iterating = false;
        stepCost = cost;
        laterCost = Math.max(0, laterCost - cost);
        stage = newStage;
        progress(0);
    }

    /** Within one step, the time since the last report belonged to this stage. */
    synchronized void progress(String inStage, double done) {
        stage = inStage;
        progress(done);
    }

    /** @param done of the step's cost; more than 1 where the step has more to do than was expected */
    synchronized void progress(double done) {
        report(done * stepCost);
    }

    /**
     * Ends an iteration. The work before the first says too little of the rest: a survey lasts as long as it finds
     * mishaps, and a new JVM is slow. So the pace is measured from there.
     *
     * @param spent by the step so far
     * @param cost what the whole step is now expected to cost
     * @param laterExcess how much more than planned the later steps are therefore expected to cost
     */
    synchronized void iterated(String inStage, double spent, double cost, double laterExcess) {
        stage = inStage;
        iterating = true;
        stepCost = cost;
        this.laterExcess = laterExcess;
        report(spent);
        marks.putIfAbsent(spentCost, sinceNanos);
    }

    /** Begins the last step, whatever was expected before it. */
    synchronized void beginLast(String newStage, double cost) {
        laterCost = cost;
        laterExcess = 0;
        begin(newStage, cost);
    }

    /** Rounding must not keep the fraction below 1. */
    synchronized void end() {
        fraction = 1;
        progress(1);
    }

    private void report(double spentInStep) {
        lap();
        double more = Math.max(0, finishedCost + spentInStep - spentCost);
        spentCost += more;
        double left = Math.max(0, Math.max(0, finishedCost + stepCost - spentCost) + laterCost + laterExcess);
        // What is left of the bar is shared out anew, so that it neither falls nor stands still when a guess is
        // revised.
        fraction += more > 0 ? (1 - fraction) * more / (more + left) : 0;
        if (!marks.isEmpty() && spentCost > marks.firstKey() + 1e-6) {
            observer.secondsLeft(left * secondsPerCost());
        }
        observer.progress(stage, fraction);
    }

    /** Over the later half of what was measured. */
    private double secondsPerCost() {
        marks.put(spentCost, sinceNanos);
        Map.Entry<Double, Long> since = Objects.requireNonNull(marks.floorEntry((marks.firstKey() + spentCost) / 2));
        return (sinceNanos - since.getValue()) / 1e9 / (spentCost - since.getKey());
    }

    synchronized Map<String, Double> seconds() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(seconds));
    }

    private void lap() {
        long now = clockNanos.getAsLong();
        if (!stage.isEmpty()) {
            seconds.merge(stage, (now - sinceNanos) / 1e9, Double::sum);
        }
        sinceNanos = now;
    }
}
