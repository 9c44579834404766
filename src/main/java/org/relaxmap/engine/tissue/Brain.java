package org.relaxmap.engine.tissue;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.numerics.Quantiles;

/**
 * A brain that the fitted maps show.
 *
 * @param field the receive field up to a factor, and zero where it is not known
 */
public record Brain(VoxelMaps voxels, float[] mask, float[] field, Segmentation segmentation, boolean b1Known)
        implements BrainSearch {
    /** As in the hMRI toolbox. */
    private static final double WHITE_MATTER_PERCENT = 69;

    /** Those that only a brain has. The receive field is in the unit of the proton density that pure water would have. */
    public Map<MapKind, float[]> maps(@Nullable Double whiteMatterPercent) {
        float[] density = voxels.protonDensity();
        double white =
                new Quantiles(segmentation.reported(TissueClass.WHITE_MATTER), i -> density[i] / field[i]).median();
        double water = white * 100 / (whiteMatterPercent == null ? WHITE_MATTER_PERCENT : whiteMatterPercent);
        float[] receive = new float[field.length];
        float[] percent = new float[field.length];
        for (int i = 0; i < field.length; i++) {
            if (field[i] > 0) {
                receive[i] = (float) (water * field[i]);
                percent[i] = 100 * (density[i] / receive[i]);
            }
        }
        return new EnumMap<>(
                Map.of(MapKind.PD_PERCENT, percent, MapKind.RECEIVE_FIELD, receive, MapKind.BRAIN_MASK, mask));
    }

    public List<TissueSummary> tissues(Map<MapKind, float[]> maps) {
        return segmentation.summaries(maps);
    }

    /** The share of the brain that has no true value. */
    public double leftOutShare() {
        long all = IntStream.range(0, mask.length).filter(i -> mask[i] > 0).count();
        return (double) voxels.leftOut().stream().filter(i -> mask[i] > 0).count() / all;
    }

    /** There is one if the values are far from any living human's of that age. */
    public Optional<Finding> finding(@Nullable Double fieldStrengthT, @Nullable Double ageYears) {
        return HumanRange.check(
                segmentation.median(TissueClass.WHITE_MATTER, voxels.t1()),
                segmentation.median(TissueClass.WHITE_MATTER, voxels.r2star()),
                fieldStrengthT,
                ageYears,
                b1Known);
    }
}
