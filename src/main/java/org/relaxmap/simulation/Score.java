package org.relaxmap.simulation;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;

/** How far maps are from reference maps on the same grid, inside a mask. */
public final class Score {
    /** T2* is left out: it is the inverse of R2*, and its error would be that of a few voxels of fluid. */
    public static final List<MapKind> KINDS = List.of(MapKind.T1, MapKind.R2STAR, MapKind.PD);

    private Score() {}

    /** The NRMSE of each of {@link #KINDS} that both sides have, in that order. */
    public static Map<MapKind, Double> nrmse(Map<MapKind, Volume> maps, Map<MapKind, Volume> reference, Volume mask) {
        Map<MapKind, Double> errors = new EnumMap<>(MapKind.class);
        for (MapKind kind : KINDS) {
            Volume estimate = maps.get(kind);
            Volume wanted = reference.get(kind);
            if (estimate != null && wanted != null) {
                errors.put(kind, nrmse(comparable(kind, estimate, wanted, mask), wanted, mask));
            }
        }
        return errors;
    }

    /** ‖estimate − reference‖ / ‖reference‖ where the mask is above zero. */
    public static double nrmse(Volume estimate, Volume reference, Volume mask) {
        requireOneGrid(estimate, reference, mask);
        double error = 0;
        double norm = 0;
        for (int i = 0; i < mask.values().length; i++) {
            if (mask.values()[i] > 0) {
                error += Math.pow(estimate.values()[i] - reference.values()[i], 2);
                norm += Math.pow(reference.values()[i], 2);
            }
        }
        if (norm == 0) {
            throw new BadInputException(
                    "The reference map is zero throughout the mask. Give a mask that lies in the scanned object.");
        }
        return Math.sqrt(error / norm);
    }

    /** The map as it is scored. Proton density has no unit, so one factor brings its mean to the reference's. */
    public static Volume comparable(MapKind kind, Volume estimate, Volume reference, Volume mask) {
        requireOneGrid(estimate, reference, mask);
        double sum = sum(estimate, mask);
        if (kind != MapKind.PD || sum == 0) {
            return estimate;
        }
        double factor = sum(reference, mask) / sum;
        return Volume.of(estimate.geometry(), i -> factor * estimate.values()[i]);
    }

    private static double sum(Volume volume, Volume mask) {
        double sum = 0;
        for (int i = 0; i < mask.values().length; i++) {
            sum += mask.values()[i] > 0 ? volume.values()[i] : 0;
        }
        return sum;
    }

    private static void requireOneGrid(Volume estimate, Volume reference, Volume mask) {
        if (!estimate.geometry().shape().equals(mask.geometry().shape())
                || !reference.geometry().shape().equals(mask.geometry().shape())) {
            throw new IllegalArgumentException("The maps and the mask differ in shape");
        }
    }
}
