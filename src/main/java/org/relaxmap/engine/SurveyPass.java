package org.relaxmap.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.Breathing;
import org.relaxmap.engine.correction.Motion;
import org.relaxmap.engine.correction.RunMotion;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Residuals;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;

/**
 * What one survey of a slab measured. The ghosts of deep breaths mislead the coils' calibration, so the slab is then
 * surveyed again, less the swing that is known so far.
 *
 * @param misled whether the swing that it found was large enough for that
 */
record SurveyPass(List<RunMotion> moves, HeadRegion region, double voxelMm, Residuals residuals, boolean misled) {
    private static final int MAX_PASSES = 2;

    /** A turn of the last echo. */
    private static final double MISLEADING_RADIANS = 0.35;

    /** Leaves the frequency in {@code breathing}. Null if the slab holds no signal. */
    static @Nullable SurveyPass last(
            Compute compute, Scan scan, Slab slab, Whitening whitening, Breathing breathing, Timeline timeline) {
        for (int passes = 1; ; passes++) {
            Slab steadied =
                    passes == 1 ? slab : new Slab(slab.encoded(), breathing.corrected(slab.kspace()), slab.reference());
            var survey = new Survey(compute, scan, steadied, Grids.solved(scan, slab), whitening, breathing.clock());
            SurveyPass pass = survey.seesNothing() ? null : of(survey, breathing, passes == 1, timeline);
            if (pass == null || !pass.misled || passes == MAX_PASSES) {
                return pass;
            }
        }
    }

    private static SurveyPass of(Survey survey, Breathing breathing, boolean first, Timeline timeline) {
        var motion = new Motion(survey);
        motion.findMovesWithinRuns();
        List<LineFit> fits = motion.fits();
        double before = breathing.rmsRadians();
        double breathsBefore = breathing.breathRadians();
        if (first) {
            timeline.progress(0.7);
            breathing.measureDrift(survey, motion);
        }
        if (breathing.suspected(fits)) {
            timeline.progress("correcting", 0.8);
            breathing.measure(survey, motion.paths());
        }
        if (breathing.rmsRadians() != before) {
            motion.remeasure();
            fits = motion.fits();
        }
        return new SurveyPass(
                motion.runs(),
                motion.region(),
                survey.voxelMm(),
                new Residuals(survey.clock(), fits, survey.samplesPerLine()),
                breathing.breathRadians() - breathsBefore > MISLEADING_RADIANS);
    }
}
