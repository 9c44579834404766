package org.relaxmap.engine.tissue;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * Whether maps show an adult brain. It goes by anatomy and by ratios alone, so that a brain whose values are all wrong
 * is still recognised, and can be reported as wrong. Each test returns what speaks against it.
 */
final class BrainLikeness {
    private static final int THINNEST_MM = 60;
    private static final int COARSEST_MM = 6;
    private static final int MIN_ML = 500;
    private static final int MAX_ML = 2600;
    private static final double MIN_SHARE = 0.15;

    // Areas over that of a ball of the same volume.
    private static final double MAX_SURFACE = 1.7;
    private static final double MIN_FOLDING = 1.6;

    private BrainLikeness() {}

    static Optional<String> ofGrid(Shape box, Vec3 voxelMm) {
        double thinnest = Math.min(box.nx() * voxelMm.x(), Math.min(box.ny() * voxelMm.y(), box.nz() * voxelMm.z()));
        double coarsest = Math.max(voxelMm.x(), Math.max(voxelMm.y(), voxelMm.z()));
        if (thinnest < THINNEST_MM - 0.01) {
            return Optional.of(
                    "the maps are only " + (int) thinnest + " mm thick, and " + THINNEST_MM + " mm are needed");
        }
        return coarsest > COARSEST_MM + 0.01
                ? Optional.of("voxels of over " + COARSEST_MM + " mm mix the tissues")
                : Optional.empty();
    }

    static Optional<String> ofShape(Cells cells, BrainOutline brain) {
        double ml = cells.volumeMl(brain.soft()::get);
        if (ml < MIN_ML || ml > MAX_ML) {
            return Optional.of("the largest body of soft tissue has " + Math.round(ml) + " mL, and a brain shows "
                    + MIN_ML + " to " + MAX_ML + " mL");
        }
        IntPredicate inside = brain.whole()::get;
        return Regions.contact(cells, inside, inside.negate()) > MAX_SURFACE
                ? Optional.of("the largest body of soft tissue is not rounded, as a brain is")
                : Optional.empty();
    }

    static Optional<String> ofTissues(Cells cells, BrainOutline brain, float[] t1OverWhite) {
        IntPredicate white = i -> brain.soft().get(i) && TissueClass.of(t1OverWhite[i]) == TissueClass.WHITE_MATTER;
        IntPredicate grey = i -> brain.soft().get(i) && TissueClass.of(t1OverWhite[i]) == TissueClass.GREY_MATTER;
        double least = MIN_SHARE * cells.volumeMl(brain.soft()::get);
        if (cells.volumeMl(white) < least || cells.volumeMl(grey) < least) {
            return Optional.of("T1 shows no two tissues like white and grey matter");
        }
        float[] depth = cells.share(brain.whole()::get, 10);
        double deeper = cells.where(white).mapToDouble(i -> depth[i]).average().orElseThrow()
                - cells.where(grey).mapToDouble(i -> depth[i]).average().orElseThrow();
        if (deeper < 0.02) {
            return Optional.of(
                    "the tissue of shorter T1 does not lie within the other, as an adult's white matter does");
        }
        return Regions.contact(cells, white, grey) < MIN_FOLDING
                ? Optional.of("the border between the two main tissues is not folded, as the cortex is")
                : Optional.empty();
    }
}
