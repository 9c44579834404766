package org.relaxmap.engine;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;

/**
 * What the engine returns, all on the scan's grid.
 *
 * @param maps those that the protocol determines: finite, and zero outside the mask
 * @param errors each voxel's expected one, as a standard deviation in its map's unit; empty for a method without them
 * @param mask 1 where there is signal, else 0
 * @param images magnitudes in contrast order; empty unless they were asked for or there are no maps
 * @param estimates what was learned from the data, by name, for the report: numbers, text and lists of numbers
 * @param stageSeconds the time in each stage, in order
 * @param vectorLanes floats in a vector of the kernels that ran; 1 for the scalar ones
 * @param findings what the corrections and the fit saw
 * @param runs what happened during each run, in the protocol's order; empty where nothing was measured
 * @param phases of the images in radians, rising with the echo time where the field is high; empty unless asked for
 * @param tissues empty unless the maps show a brain
 * @param tissueClasses 1 in grey matter, 2 in white matter, 3 in fluid, else 0; null unless the maps show a brain
 * @param estimatedB1 the flip angle over the nominal one, where the field was estimated from the brain
 * @param leftOutShare of the brain, or else of the brighter tissue, that has no true value and is zero in the mask
 */
public record Reconstruction(
        Map<MapKind, Volume> maps,
        Map<MapKind, Volume> errors,
        Volume mask,
        List<Volume> images,
        Convergence convergence,
        Map<String, Object> estimates,

        Map<String, Double> stageSeconds,
        int vectorLanes,
        List<Finding> findings,
        List<RunTrace> runs,
        List<Volume> phases,
        List<TissueSummary> tissues,
        @Nullable Volume tissueClasses,
        @Nullable Volume estimatedB1,
        double leftOutShare) {

    /** The sentences of the findings that warn. */
    public List<String> warnings() {
        return findings.stream().filter(Finding::warns).map(Finding::detail).toList();
    }

    /** From the engine's findings alone. A job's verdict counts those of its files too. */
    public Verdict verdict() {
        return Verdict.of(findings);
    }
}
