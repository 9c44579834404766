package org.relaxmap.engine.tissue;

import java.util.BitSet;
import org.relaxmap.numerics.Polynomial;

/**
 * White matter's R1, to which the tissues are compared. It is a quantile at the brain's fast end: large voxels leave
 * the histogram no peak to find.
 */
final class WhiteMatterLevel {
    /** The share of the brain that is faster still. About twice as much is white matter alone. */
    private static final double FASTER = 0.1;

    /** Of the logarithm. Nearer cells get no more weight. */
    private static final double NEAR = 0.01;

    private static final int ROUNDS = 25;

    private WhiteMatterLevel() {}

    /** For each cell. Unless it is {@code flat}, the level bends with a transmit field that is still in T1. */
    static float[] of(CellMaps maps, BrainOutline brain, boolean flat) {
        float[] logR1 = maps.cells().of(i -> brain.soft().get(i) ? Math.log(maps.r1()[i]) : 0);
        Polynomial level = envelope(maps.cells(), logR1, brain.soft(), FASTER, flat ? 0 : 2);
        return maps.cells().of(i -> Math.exp(Math.clamp(level.at(i), -10, 10)));
    }

    /** The polynomial above which lies this share of a region's values. */
    static Polynomial envelope(
            Cells cells, float[] values, BitSet region, double share, int degree, float[]... nuisances) {
        var level = new Polynomial(cells.box(), degree, region.stream(), nuisances);
        for (int round = 0; round < ROUNDS; round++) {
            level.fit(i -> values[i], above -> (above > 0 ? 1 - share : share) / Math.max(Math.abs(above), NEAR));
        }
        return level;
    }
}
