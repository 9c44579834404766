package org.relaxmap.engine.maps;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Spoiling;

/**
 * The maps, as if spoiling were ideal until that is corrected.
 *
 * @param mask 1 where there is signal, else 0
 * @param spoiling that of the sequence; null if it is taken as ideal
 */
public record FittedMaps(
        SolvedImages images,
        Map<MapKind, float[]> values,
        float[] mask,
        @Nullable Spoiling spoiling) {}
