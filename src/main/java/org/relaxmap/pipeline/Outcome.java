package org.relaxmap.pipeline;

import java.util.List;
import java.util.Map;
import org.relaxmap.engine.Convergence;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Protocol;

/**
 * What a finished run gives.
 *
 * @param stageSeconds the time in each stage, in order
 * @param identity from the scan's header; it is in none of the files
 */
public record Outcome(
        List<ResultFile> files,
        Convergence convergence,
        List<String> warnings,
        Map<String, Double> stageSeconds,
        Protocol protocol,
        Identity identity) {
    public double totalSeconds() {
        return stageSeconds.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
