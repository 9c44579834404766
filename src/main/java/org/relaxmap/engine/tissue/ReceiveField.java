package org.relaxmap.engine.tissue;

import java.util.function.IntPredicate;
import org.relaxmap.numerics.Polynomial;

/**
 * The coils' receive field, as what is smooth of proton density over its prediction from T1. In white and grey matter
 * 1 / PD rises in a line with R1 (the idea is that of Volz et al., NeuroImage 63:540, 2012). Both are taken over those of
 * white matter here, so that the line holds at any field strength. Only the field is taken from it, never a voxel's value.
 */
final class ReceiveField {
    /** Of qMRLab's 1 / PD = 0.916 + 0.436 s × R1, at a T1 of 0.9 s in white matter. */
    private static final double USUAL_SLOPE = 0.35;

    /** With this much more or less, grey matter has 6 to 25 % more water than white matter. */
    private static final double SLOPE_RANGE = 0.2;

    /** Higher ones swing at the brain's edge. */
    private static final int DEGREE = 4;

    /** What the polynomial misses near each coil is about this wide, and lesions are narrower. */
    private static final double DETAIL_MM = 9;

    /** A cell this far from the field, in the logarithm, does not follow the line, and has no say. */
    private static final double OUTLIER = 0.2;

    /** The detail fades where less than this share of the surroundings has a say. */
    private static final double MIN_SUPPORT = 0.02;

    private final CellMaps maps;
    private final Cells cells;
    private final BrainOutline brain;
    private final float[] t1OverWhite;

    ReceiveField(CellMaps maps, BrainOutline brain, float[] t1OverWhite) {
        this.maps = maps;
        cells = maps.cells();
        this.brain = brain;
        this.t1OverWhite = t1OverWhite;
    }

    /** Its logarithm, up to a constant, on every cell. It means nothing far from the brain. */
    float[] log() {
        var polynomial = new Polynomial(cells.box(), DEGREE, cells.where(this::isTissue));
        float[] first = seen(USUAL_SLOPE);
        polynomial.fit(i -> first[i], _ -> 1);
        polynomial.fit(i -> first[i], ReceiveField::weight);
        float[] field = cells.of(polynomial::at);
        float[] seen = seen(slope(cells.of(i -> first[i] - field[i])));
        for (int round = 0; round < 2; round++) {
            float[] weights = cells.of(i -> isTissue(i) ? weight(seen[i] - field[i]) : 0);
            float[] missed = cells.blurred(i -> weights[i] * (seen[i] - field[i]), DETAIL_MM);
            float[] support = cells.blurred(i -> weights[i], DETAIL_MM);
            for (int i = 0; i < field.length; i++) {
                field[i] += (float) (missed[i] / (support[i] + MIN_SUPPORT));
            }
        }
        return field;
    }

    private boolean isTissue(int cell) {
        return brain.soft().get(cell) && t1OverWhite[cell] > 0.75 && t1OverWhite[cell] < 2.1;
    }

    private double r1AboveWhite(int cell) {
        return 1 / t1OverWhite[cell] - 1;
    }

    /** The field's logarithm as each cell shows it. */
    private float[] seen(double slope) {
        return cells.of(i -> isTissue(i) ? Math.log(maps.density()[i] * (1 + slope * r1AboveWhite(i))) : 0);
    }

    /**
     * This brain's own, from detail too fine to be the field's. With another brain's slope, the field would take up part
     * of the contrast between the cortex and the deep white matter.
     */
    private double slope(float[] residual) {
        // Cells at the edge hold some bone, and so too little water for their T1.
        float[] inside = cells.blurred(i -> brain.soft().get(i) ? 1 : 0, 3);
        IntPredicate sound = i -> isTissue(i) && inside[i] > 0.95;
        float[] weights = cells.of(i -> sound.test(i) ? weight(residual[i]) : 0);
        float[] perSlope = cells.of(i -> sound.test(i) ? r1AboveWhite(i) / (1 + USUAL_SLOPE * r1AboveWhite(i)) : 0);
        float[] support = cells.blurred(i -> weights[i], DETAIL_MM);
        float[] smoothResidual = cells.blurred(i -> weights[i] * residual[i], DETAIL_MM);
        float[] smoothPerSlope = cells.blurred(i -> weights[i] * perSlope[i], DETAIL_MM);
        double covariance = 0;
        double variance = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0 && support[i] > 0) {
                double detail = perSlope[i] - smoothPerSlope[i] / support[i];
                covariance += weights[i] * detail * (residual[i] - smoothResidual[i] / support[i]);
                variance += weights[i] * detail * detail;
            }
        }
        return USUAL_SLOPE - (variance > 0 ? Math.clamp(covariance / variance, -SLOPE_RANGE, SLOPE_RANGE) : 0);
    }

    /** Tukey's biweight. */
    private static double weight(double residual) {
        double left = Math.max(0, 1 - residual * residual / (OUTLIER * OUTLIER));
        return left * left;
    }
}
