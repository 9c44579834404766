package org.relaxmap.engine;

import java.util.List;
import org.relaxmap.engine.solver.Monitor;

/** Numbers the iterations of all slabs, passes them on, and stops a run that diverges. */
final class IterationLog {
    private final Observer observer;
    private final Timeline timeline;
    private double iterationCost;
    private Iteration last = new Iteration(0, "", 0, 0, 0, List.of());

    IterationLog(Observer observer, Timeline timeline) {
        this.observer = observer;
        this.timeline = timeline;
    }

    /**
     * For one slab.
     *
     * @param usualCost of the method, on which the timeline has counted for each slab
     */
    Monitor monitor(double dataEnergy, double usualCost, int laterSlabs) {
        int before = last.number();
        return (stage, change, residualEnergy, noiseVariance, lambda, done) -> {
            double residual = Math.sqrt(residualEnergy / dataEnergy);
            // No image at all leaves a residual of 1.
            if (!(residual <= 1.01)
                    || !Double.isFinite(change + noiseVariance)
                    || !lambda.stream().allMatch(Double::isFinite)) {
                throw new DivergedException(("The reconstruction diverged in iteration %d: its images no longer explain"
                                + " the data, so there are no maps. Try the method joint, or amp-pe with damping 0.5.")
                        .formatted(last.number() + 1));
            }
            last = new Iteration(last.number() + 1, stage, change, residual, noiseVariance, List.copyOf(lambda));
            int count = last.number() - before;
            if (count == 1) {
                // Nothing has yet shown that the count will not be the usual one.
                iterationCost = done * usualCost;
            }
            double cost = count * iterationCost / done;
            timeline.iterated(stage, count * iterationCost, cost, laterSlabs * (cost - usualCost));
            observer.iteration(last);
        };
    }

    Iteration last() {
        return last;
    }
}
