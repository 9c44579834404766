package org.relaxmap.simulation.study;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;

/**
 * What a study is run on.
 *
 * @param scan fully sampled
 * @param b1 the true flip angle over the nominal one; null for 1 everywhere
 * @param mask above zero where errors count, on any grid; null to find the tissue in the scan
 * @param truth the true maps of a simulated scan, else empty
 * @param notes sentences for the report, without patient details
 */
public record Subject(
        Scan scan, @Nullable Volume b1, @Nullable Volume mask, Map<MapKind, Volume> truth, List<String> notes) {}
