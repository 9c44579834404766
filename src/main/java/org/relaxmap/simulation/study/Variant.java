package org.relaxmap.simulation.study;

import java.util.HashSet;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Correction;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Prior;
import org.relaxmap.engine.Settings;

/** A method in a study, perhaps with a prior and an iteration limit of its own. */
public record Variant(
        Method method, @Nullable Prior prior, @Nullable Integer maxIterations) {
    public Variant(Method method, @Nullable Integer maxIterations) {
        this(method, null, maxIterations);
    }

    /** As in "joint", "amp-pe:paper" or "grasp:10". */
    public String label() {
        return method.id()
                + (prior == null ? "" : ":" + prior.id())
                + (maxIterations == null ? "" : ":" + maxIterations);
    }

    /** The study's common settings, for this method. */
    public Settings settings(Settings common) {
        // An estimate of B1 would differ from cell to cell, and pass for an error of the sampling.
        var corrections = new HashSet<>(common.corrections());
        corrections.remove(Correction.B1);
        return common.withMethod(method)
                .withCorrections(corrections)
                .withPrior(prior == null ? common.prior() : prior)
                .withMaxIterations(maxIterations == null ? common.maxIterations() : maxIterations)
                .withKeepImages(false)
                .withKeepPhase(false);
    }
}
