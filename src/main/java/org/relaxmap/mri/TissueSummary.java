package org.relaxmap.mri;

import java.util.Map;

/**
 * The maps' values in one class of brain tissue.
 *
 * @param name {@code white-matter}, {@code grey-matter} or {@code fluid}
 * @param maps in each map's own unit
 * @param typicalErrors the median of its voxels' expected errors, for the maps that have them
 */
public record TissueSummary(
        String name, double volumeMl, Map<MapKind, Quartiles> maps, Map<MapKind, Double> typicalErrors) {
    public record Quartiles(double lower, double median, double upper) {}

    public TissueSummary(String name, double volumeMl, Map<MapKind, Quartiles> maps) {
        this(name, volumeMl, maps, Map.of());
    }

    public TissueSummary withErrors(Map<MapKind, Double> errors) {
        return new TissueSummary(name, volumeMl, maps, errors);
    }
}
