package org.relaxmap.engine;

import java.util.List;
import java.util.Map;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;

/**
 * What the engine returns, all on the scan's grid.
 *
 * @param maps those that the protocol determines: finite, and zero outside the mask
 * @param mask 1 where there is signal, else 0
 * @param images magnitudes in contrast order; empty unless they were asked for or there are no maps
 * @param estimates what was learned from the data, by name, for the report: numbers, text and lists of numbers
 * @param stageSeconds the time in each stage, in order
 * @param vectorLanes floats in a vector of the kernels that ran; 1 for the scalar ones
 */
public record Reconstruction(
        Map<MapKind, Volume> maps,
        Volume mask,
        List<Volume> images,
        Convergence convergence,
        Map<String, Object> estimates,
        List<String> warnings,
        Map<String, Double> stageSeconds,
        int vectorLanes) {}
