package org.relaxmap.engine.tissue;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Regions;

/**
 * The largest body of soft tissue that decays slowly. In a head that is the brain: bone around it has little signal,
 * fat a short T1, and muscle a fast decay. Every threshold is a ratio to the body's own values, so neither the field
 * strength nor the receiver's scale matters.
 *
 * @param soft its cells of tissue and fluid, less those that decay fast, such as veins and nuclei rich in iron,
 *     and less those without a true value
 * @param whole with those, and with all else that it encloses
 */
record BrainOutline(BitSet soft, BitSet whole) {
    /** Of the proton density around a cell. Half would put the edge in the middle of a step. */
    private static final double MIN_DENSITY = 0.55;

    // Over the body's median. White matter has about 1.3 and 1.15, and fat and muscle have about 3 and 2.
    private static final double MAX_R1 = 1.9;
    private static final double MAX_R2STAR = 1.5;

    static BrainOutline of(CellMaps maps) {
        Cells cells = maps.cells();
        float[] density = maps.density();
        // Weighted by itself, the mean is that of the tissue nearby, however much air is there too.
        float[] squares = cells.blurred(i -> density[i] * density[i], 10);
        float[] weights = cells.blurred(i -> density[i], 10);
        IntPredicate dense = i -> density[i] * weights[i] > MIN_DENSITY * squares[i];

        float[] depth = cells.share(dense, 8);
        BitSet deep = Regions.largestPiece(cells.box(), i -> depth[i] > 0.9 && dense.test(i));
        double r1 = new Quantiles(deep.stream(), i -> maps.r1()[i]).median();
        double r2star = new Quantiles(deep.stream(), i -> maps.r2star()[i]).median();
        IntPredicate alike =
                i -> dense.test(i) && maps.r1()[i] < MAX_R1 * r1 && maps.r2star()[i] <= MAX_R2STAR * r2star;

        // Taking 3 mm off cuts the bridges to the eyes and the scalp. What is left grows back by up to 8 mm.
        float[] inside = cells.share(alike, 3);
        float[] nearCore = cells.share(Regions.largestPiece(cells.box(), i -> inside[i] > 0.85)::get, 4);
        IntPredicate regrown = i -> nearCore[i] > 0.02 && alike.test(i);
        float[] smoothed = cells.share(regrown, 2);
        BitSet whole = Regions.filled(cells.box(), Regions.largestPiece(cells.box(), i -> smoothed[i] > 0.5));
        var soft = new BitSet();
        whole.stream().filter(i -> regrown.test(i) && maps.leftOut()[i] < 0.5).forEach(soft::set);
        return new BrainOutline(soft, whole);
    }
}
