package org.relaxmap.pipeline;

import java.util.List;
import java.util.Map;
import org.relaxmap.engine.Convergence;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Verdict;

/**
 * What a finished run gives.
 *
 * @param stageSeconds the time in each stage, in order
 * @param identity from the scan's header; it is in none of the files
 * @param findings of the reader, the B1 map and the engine together, without the names of files
 * @param tissues empty unless the maps show a brain
 */
public record Outcome(
        List<ResultFile> files,
        Convergence convergence,
        List<String> warnings,
        Map<String, Double> stageSeconds,
        Protocol protocol,
        Identity identity,
        List<Finding> findings,
        List<TissueSummary> tissues) {
    /** How far the maps can be trusted. */
    public Verdict verdict() {
        return Verdict.of(findings);
    }

    public double totalSeconds() {
        return stageSeconds.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
