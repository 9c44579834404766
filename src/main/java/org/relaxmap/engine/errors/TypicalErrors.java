package org.relaxmap.engine.errors;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relaxmap.engine.tissue.TissueClass;
import org.relaxmap.engine.tissue.Tissues;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.numerics.Quantiles;

/** The median error in each class of tissue, over all its voxels and not the pure ones alone. */
public final class TypicalErrors {
    private static final int SAMPLES = 300_000;

    private TypicalErrors() {}

    public static List<TissueSummary> addTo(Tissues tissues, Map<MapKind, float[]> errors) {
        float[] classes = tissues.classes();
        return classes == null
                ? tissues.summaries()
                : tissues.summaries().stream()
                        .map(tissue -> tissue.withErrors(medians(TissueClass.of(tissue), classes, errors)))
                        .toList();
    }

    private static Map<MapKind, Double> medians(TissueClass kind, float[] classes, Map<MapKind, float[]> errors) {
        int[] members = Quantiles.evenSample(classes.length, SAMPLES)
                .filter(i -> classes[i] == kind.label())
                .toArray();
        Map<MapKind, Double> medians = new EnumMap<>(MapKind.class);
        errors.forEach((map, error) -> medians.put(
                map, new Quantiles(IntStream.of(members).filter(i -> error[i] > 0), i -> error[i]).median()));
        medians.values().removeIf(median -> median.isNaN());
        return Collections.unmodifiableMap(medians);
    }
}
