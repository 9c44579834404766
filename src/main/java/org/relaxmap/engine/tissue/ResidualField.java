package org.relaxmap.engine.tissue;

import java.util.BitSet;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Polynomial;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/**
 * The transmit field that a brain's T1 still shows, over the one that it was fitted with. A flip angle that is off by a
 * factor moves T1 by its square (Weiskopf et al., NeuroImage 54:2116, 2011), and pure white matter has much the same T1
 * everywhere. So the field is read from the smooth envelope of the shortest T1, which, unlike a mean, does not follow how
 * much cortex and fluid each part of the brain holds. Its scale cannot be known, and its mean over the brain is made 1.
 *
 * @param log of the field, on every cell
 * @param brain the cells of its soft tissue
 */
record ResidualField(Cells cells, float[] log, BitSet brain) {
    /** The share of the brain that lies above the envelope of R1. A larger one would count mixed cells as white matter. */
    private static final double ABOVE = 0.02;

    /** A first envelope, with this share above it, is safe from stray fat and flowing blood, and so can tell them. */
    private static final double ABOVE_FIRST = 0.1;

    /** White matter lies no further above that one, in the logarithm. */
    private static final double MAX_ABOVE_FIRST = 0.3;

    // Within a depth of these millimetres and these cells, a cell holds cortex or fluid too.
    private static final double RIM_MM = 2;
    private static final double RIM_CELLS = 0.7;

    /** The first outline lacks the white matter in a weak field, whose T1 is as short as fat's. */
    private static final int ROUNDS = 2;

    /** In the logarithm of T1, from its least in the brain. */
    private static final double MAX_FALL_OUTSIDE = 0.3;

    /** Empty unless the maps show a brain once the field is taken out. */
    static Optional<ResidualField> of(CellMaps maps) {
        BrainOutline outline = BrainOutline.of(maps);
        ResidualField field = null;
        CellMaps corrected = maps;
        for (int round = 0; round < ROUNDS && !outline.soft().isEmpty(); round++) {
            field = fitted(maps, outline);
            corrected = maps.withFlipAnglesTimes(field.values());
            outline = BrainOutline.of(corrected);
        }
        return BrainCriteria.ofFlattened(corrected, outline).isEmpty() ? Optional.ofNullable(field) : Optional.empty();
    }

    private static ResidualField fitted(CellMaps maps, BrainOutline outline) {
        Cells cells = maps.cells();
        BitSet brain = outline.soft();
        float[] seen = cells.of(i -> brain.get(i) ? Math.log(maps.r1()[i]) : 0);
        Polynomial first = WhiteMatterLevel.envelope(cells, seen, brain, ABOVE_FIRST, 2);
        var tissue = new BitSet();
        brain.stream().filter(i -> seen[i] - first.at(i) < MAX_ABOVE_FIRST).forEach(tissue::set);
        // The rim has no pure white matter, and would bend the envelope as a field that rises outwards does. But it
        // follows the outline, and falls more suddenly than any field, so the fit can set it aside.
        double cellMm = cells.sizeMm().length() / Math.sqrt(3);
        float[] inside = cells.share(outline.whole()::get, RIM_MM + RIM_CELLS * cellMm);
        float[] rim = cells.of(i -> 1 - inside[i]);
        // A field at 3 T is nearly quadratic, and the cubic terms follow the anatomy too: they count half.
        Polynomial quadratic = WhiteMatterLevel.envelope(cells, seen, tissue, ABOVE, 2, rim);
        Polynomial cubic = WhiteMatterLevel.envelope(cells, seen, tissue, ABOVE, 3, rim);
        float[] logR1 = cells.of(i -> (quadratic.at(i) + cubic.at(i)) / 2);
        var range = brain.stream().mapToDouble(i -> logR1[i]).summaryStatistics();
        double mean = brain.stream()
                .mapToDouble(i -> Math.exp(-logR1[i] / 2))
                .average()
                .orElseThrow();
        // Beyond the brain the polynomial is a guess, and must not run away.
        float[] log = cells.of(
                i -> -Math.clamp(logR1[i], range.getMin(), range.getMax() + MAX_FALL_OUTSIDE) / 2 - Math.log(mean));
        return new ResidualField(cells, log, brain);
    }

    float[] values() {
        return cells.of(i -> Math.exp(log[i]));
    }

    /** The standard deviation over the brain, as a share of the flip angle. */
    double spread() {
        return Math.sqrt(StatUtils.populationVariance(
                brain.stream().mapToDouble(i -> log[i]).toArray()));
    }

    /**
     * How far the brain's fastest hundredth lies above its fastest tenth, as a share of the flip angle. Noise raises this,
     * whereas a smooth error of the field moves both alike.
     */
    double scatter(CellMaps maps) {
        var left = new Quantiles(brain.stream(), i -> Math.log(maps.r1()[i]) / 2 + log[i]);
        return left.at(99) - left.at(90);
    }

    /** The standard deviation of the part that rises steadily from one ear to the other. */
    double leftToRight(Geometry grid) {
        Shape box = cells.box();
        Vec3 mm = cells.sizeMm();
        var line = new SimpleRegression();
        brain.stream().forEach(i -> {
            int x = i / box.planeSize();
            int y = i / box.nz() % box.ny();
            line.addData(
                    x * mm.x() * grid.stepXMm().unit().x()
                            + y * mm.y() * grid.stepYMm().unit().x()
                            + i % box.nz() * mm.z() * grid.stepZMm().unit().x(),
                    log[i]);
        });
        return Math.sqrt(line.getRegressionSumSquares() / line.getN());
    }
}
