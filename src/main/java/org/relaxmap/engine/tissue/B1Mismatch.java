package org.relaxmap.engine.tissue;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.numerics.Polynomial;

/**
 * How far a measured B1 map lies from the field that the brain shows. A right one leaves white matter flat. The map is
 * never altered, since a widespread disease could show the same.
 */
record B1Mismatch(double spread, double leftToRight, double allowed, boolean moved) implements Remedy<FittedMaps> {
    // As shares of the flip angle; T1 errs by twice as much. Anatomy alone gives up to 2 %, and more in larger voxels.
    private static final double ALLOWED = 0.025;
    private static final double ALLOWED_PER_MM = 0.0065;
    private static final double DOUBTFUL_OVER_ALLOWED = 1.35;
    private static final double UNUSABLE = 0.08;

    /** Scatter beyond that of the anatomy is noise, which the envelope follows, most of all far from the coils. */
    private static final double ANATOMY_SCATTER = 0.04;

    private static final double ALLOWED_PER_SCATTER = 1.6;

    /** The two hemispheres are far more alike than the front and the back, so a mirrored map shows here first. */
    private static final double MAX_LEFT_TO_RIGHT = 0.015;

    static Remedy<FittedMaps> of(CellMaps maps, SolvedImages images) {
        float[] b1 = images.b1();
        float[] given = maps.cells().mean(i -> Math.max(b1[i], SignalModel.MIN_B1));
        double voxelMm = Math.cbrt(Math.abs(images.grid().signedVoxelVolumeMm3()));
        double allowed = Math.max(ALLOWED, ALLOWED_PER_MM * voxelMm);
        return ResidualField.of(maps)
                .or(() -> withoutTheMap(maps, given))
                .<Remedy<FittedMaps>>map(field -> {
                    double detail = falseDetail(maps, field, given);
                    // False detail scatters T1 too, and must not excuse itself.
                    double ofNoise = detail > 0 ? 0 : ALLOWED_PER_SCATTER * (field.scatter(maps) - ANATOMY_SCATTER);
                    return new B1Mismatch(
                            Math.hypot(field.spread(), detail),
                            field.leftToRight(images.grid()),
                            Math.max(allowed, ofNoise),
                            !images.poses().isEmpty());
                })
                .orElse(Remedy.none());
    }

    /** A map may be so wrong that the brain is recognised only without it. */
    private static Optional<ResidualField> withoutTheMap(CellMaps maps, float[] given) {
        Cells cells = maps.cells();
        return ResidualField.of(maps.withFlipAnglesTimes(cells.of(i -> 1 / given[i])))
                .map(own -> new ResidualField(cells, cells.of(i -> own.log()[i] - Math.log(given[i])), own.brain()));
    }

    /**
     * The size of the map's detail that is too fine for the field, if T1 shows it to be false. True detail, such as the
     * slab's profile, leaves no trace in T1; false detail leaves twice itself.
     */
    private static double falseDetail(CellMaps maps, ResidualField field, float[] given) {
        var smooth = new Polynomial(maps.cells().box(), 3, field.brain().stream());
        smooth.fit(i -> Math.log(given[i]), _ -> 1);
        var line = new SimpleRegression();
        field.brain().stream()
                .forEach(i -> line.addData(Math.log(given[i]) - smooth.at(i), Math.log(maps.r1()[i]) / 2));
        double detail = Math.sqrt(line.getXSumSquares() / line.getN());
        return line.getSlope() > 0.5 ? Math.min(line.getSlope(), 1) * detail : 0;
    }

    @Override
    public FittedMaps applyTo(FittedMaps maps) {
        return maps;
    }

    @Override
    public List<Finding> findings(boolean applied) {
        boolean lopsided = leftToRight > MAX_LEFT_TO_RIGHT;
        if (spread <= allowed && !lopsided) {
            return List.of();
        }
        // A move leaves a slope in T1 too, which its own findings judge.
        boolean doubtful = spread > DOUBTFUL_OVER_ALLOWED * allowed || (lopsided && !moved);
        Severity severity =
                doubtful && spread > UNUSABLE ? Severity.UNUSABLE : doubtful ? Severity.DOUBTFUL : Severity.CAUTION;
        String detail = String.format(
                Locale.ROOT,
                "The B1 map does not fit this brain: it leaves white matter's T1 uneven by %.0f %%%s. Check that it is of this head in this position, and that it is not displaced, mirrored or has its slices out of order. Wrong flip angles, a large move of the head or a widespread disease, can do the same.",
                200 * spread,
                lopsided ? ", and unlike in the two hemispheres" : "");
        return List.of(Finding.of(FindingKind.B1_MISMATCH, severity, detail)
                .with("t1SpreadPercent", 200 * spread)
                .with("t1LeftToRightPercent", 200 * leftToRight));
    }
}
