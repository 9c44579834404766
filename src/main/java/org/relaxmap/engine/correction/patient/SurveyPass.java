package org.relaxmap.engine.correction.patient;

import java.util.List;
import java.util.Optional;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Residuals;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;

/**
 * What one survey of a slab measured. The ghosts of deep breaths mislead the coils' calibration, so the slab is then
 * surveyed again, less the swing that is known so far.
 *
 * @param moves one for each run
 * @param signalToNoise of typical tissue in the run of the smallest flip angle, at the sampling rate
 * @param flat whether it is a 2-D slice, which is not corrected, since what leaves a slice is lost to it
 */
public record SurveyPass(
        List<RunMotion> moves,
        Breathing breathing,
        HeadRegion region,
        double voxelMm,
        Residuals residuals,
        double signalToNoise,
        boolean flat) {
    /** A turn of the last echo. */
    private static final double MISLEADING_RADIANS = 0.35;

    /** That of the scans for which the limits of harm are stated. */
    private static final double USUAL_SIGNAL_TO_NOISE = 15;

    /** Beyond this, the maps' error is that of the voxels' size, and the measurements' own errors would raise alarms. */
    private static final double MAX_SENSITIVITY = 1.4;

    /** Below this, noise hides a small move's harm, though never more than this share of it. */
    private static final double LOW_SIGNAL_TO_NOISE = 8;

    private static final double MIN_SENSITIVITY = 0.75;

    /** How many times more a move weighs than usual. A still scan's error falls with the root of its noise. */
    double sensitivity() {
        return signalToNoise < LOW_SIGNAL_TO_NOISE
                ? Math.max(Math.sqrt(signalToNoise / LOW_SIGNAL_TO_NOISE), MIN_SENSITIVITY)
                : Math.clamp(Math.sqrt(signalToNoise / USUAL_SIGNAL_TO_NOISE), 1, MAX_SENSITIVITY);
    }

    public ScanClock clock() {
        return breathing.clock();
    }

    /** Empty if the slab holds no signal. */
    static Optional<SurveyPass> last(
            Compute compute, Scan scan, Slab slab, Whitening whitening, SurveyProgress progress) {
        Breathing steady = Breathing.none(new ScanClock(scan.protocol(), slab.kspace()));
        Optional<SurveyPass> first =
                of(new Survey(compute, scan, slab, whitening, steady.clock(), progress), steady, true, progress);
        Breathing found = first.map(SurveyPass::breathing).orElse(steady);
        if (found.breathRadians() <= MISLEADING_RADIANS) {
            return first.map(SurveyPass::withProvenSwing);
        }
        Slab steadied = slab.withKSpace(found.corrected(slab.kspace()));
        return of(new Survey(compute, scan, steadied, whitening, found.clock(), progress), found, false, progress)
                .map(SurveyPass::withProvenSwing);
    }

    /** A head that strays so far turns its lines by itself, so their phase is no evidence of a swing. */
    private SurveyPass withProvenSwing() {
        return moves.stream()
                        .anyMatch(move -> HeadMotion.STRAYING.of(move.straying(sensitivity())) == Severity.UNUSABLE)
                ? new SurveyPass(moves, Breathing.none(clock()), region, voxelMm, residuals, signalToNoise, flat)
                : this;
    }

    /** The survey's samples are free of the swing that is {@code known}. */
    private static Optional<SurveyPass> of(Survey survey, Breathing known, boolean first, SurveyProgress progress) {
        if (survey.seesNothing()) {
            return Optional.empty();
        }
        var motion = new MotionTracker(survey);
        motion.findMovesWithinRuns();
        List<LineFit> fits = motion.fits();
        Breathing breathing = known;
        if (first) {
            breathing = breathing.withDrift(survey, motion);
        }
        if (breathing.suspected(fits)) {
            progress.beginCorrecting();
            breathing = breathing.measured(survey, motion.paths());
        }
        if (breathing.rmsRadians() != known.rmsRadians()) {
            motion.remeasure();
            motion.placeClosely();
            fits = motion.fits();
        } else {
            motion.placeClosely();
        }
        if (breathing.breathRadians() > 0) {
            motion.allowForBreaths();
        }
        var residuals = new Residuals(survey.clock(), fits);
        return Optional.of(new SurveyPass(
                motion.runs(),
                breathing,
                motion.region(),
                survey.voxelMm(),
                residuals,
                survey.signalToNoise(motion.region().typical()),
                survey.projector().box().nz() == 1));
    }
}
