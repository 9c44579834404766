package org.relaxmap.engine.tissue;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Regions;
import org.relaxmap.numerics.Shape;

/**
 * Whether maps show an adult brain. It goes by anatomy and by ratios alone, so that a brain whose values are all wrong
 * is still recognised, and can be reported as wrong. Each test returns what speaks against it.
 */
final class BrainCriteria {
    private static final int THINNEST_MM = 60;
    private static final int COARSEST_MM = 6;
    private static final int MIN_ML = 500;
    private static final int MAX_ML = 2600;
    private static final double MIN_SHARE = 0.15;

    /** In the share of the surroundings that lies within the brain. */
    private static final double MIN_DEEPER = 0.02;

    /** Large mixed voxels at the surface pass for a change of the field, and are then taken for white matter. */
    private static final double MIN_DEEPER_WITHOUT_B1 = -0.1;

    // Areas over that of a ball of the same volume.
    private static final double MAX_SURFACE = 1.7;
    private static final double MIN_FOLDING = 1.6;

    /** A staircase of faces has this many times the area of the surface that it follows, over all directions. */
    private static final double STAIRCASE = 1.5;

    private BrainCriteria() {}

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

    /** Of maps from which an estimate of the transmit field has been taken. */
    static Optional<String> ofFlattened(CellMaps maps, BrainOutline brain) {
        Cells cells = maps.cells();
        return ofShape(cells, brain).or(() -> {
            float[] whiteR1 = WhiteMatterLevel.of(maps, brain, true);
            return ofTissues(cells, brain, cells.of(i -> whiteR1[i] / maps.r1()[i]), false);
        });
    }

    static Optional<String> ofShape(Cells cells, BrainOutline brain) {
        double ml = cells.volumeMl(brain.soft()::get);
        if (ml < MIN_ML || ml > MAX_ML) {
            return Optional.of("the largest body of soft tissue has " + Math.round(ml) + " mL, and a brain shows "
                    + MIN_ML + " to " + MAX_ML + " mL");
        }
        IntPredicate inside = brain.whole()::get;
        return contact(cells, inside, inside.negate()) > MAX_SURFACE
                ? Optional.of("the largest body of soft tissue is not rounded, as a brain is")
                : Optional.empty();
    }

    static Optional<String> ofTissues(Cells cells, BrainOutline brain, float[] t1OverWhite, boolean b1Measured) {
        IntPredicate white = i -> brain.soft().get(i) && TissueClass.of(t1OverWhite[i]) == TissueClass.WHITE_MATTER;
        IntPredicate grey = i -> brain.soft().get(i) && TissueClass.of(t1OverWhite[i]) == TissueClass.GREY_MATTER;
        double least = MIN_SHARE * cells.volumeMl(brain.soft()::get);
        if (cells.volumeMl(white) < least || cells.volumeMl(grey) < least) {
            return Optional.of("T1 shows no two tissues like white and grey matter");
        }
        float[] depth = cells.share(brain.whole()::get, 10);
        double deeper = cells.where(white).mapToDouble(i -> depth[i]).average().orElseThrow()
                - cells.where(grey).mapToDouble(i -> depth[i]).average().orElseThrow();
        if (deeper < (b1Measured ? MIN_DEEPER : MIN_DEEPER_WITHOUT_B1)) {
            return Optional.of(
                    "the tissue of shorter T1 does not lie within the other, as an adult's white matter does");
        }
        return contact(cells, white, grey) < MIN_FOLDING
                ? Optional.of("the border between the two main tissues is not folded, as the cortex is")
                : Optional.empty();
    }

    /** The area over which a region touches another, over that of a ball with the first one's volume. */
    private static double contact(Cells cells, IntPredicate region, IntPredicate other) {
        Vec3 size = cells.sizeMm();
        double[] faceMm2 = {size.y() * size.z(), size.x() * size.z(), size.x() * size.y()};
        double areaMm2 = 0;
        for (int cell : cells.where(region).toArray()) {
            for (int side = 0; side < 6; side++) {
                int next = Regions.neighbour(cells.box(), cell, side);
                areaMm2 += next >= 0 && other.test(next) ? faceMm2[side / 2] / STAIRCASE : 0;
            }
        }
        return areaMm2 / Math.cbrt(36 * Math.PI * Math.pow(1e3 * cells.volumeMl(region), 2));
    }
}
