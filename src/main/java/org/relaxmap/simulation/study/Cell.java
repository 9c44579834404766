package org.relaxmap.simulation.study;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Iteration;
import org.relaxmap.mri.MapKind;

/**
 * One reconstruction of a study. It is stored as JSON, to be resumed from.
 *
 * @param reason how the iteration ended
 * @param scores empty if it diverged
 */
record Cell(Status status, String reason, double seconds, Map<MapKind, Scored> scores, List<Iteration> history) {
    enum Status {
        CONVERGED,
        NOT_CONVERGED,
        DIVERGED
    }

    /**
     * @param nrmse against the full scan's map
     * @param truthNrmse against the true map; null unless the scan is simulated
     */
    record Scored(double nrmse, @Nullable Double truthNrmse, byte[] mapPng, byte[] errorPng) {}
}
