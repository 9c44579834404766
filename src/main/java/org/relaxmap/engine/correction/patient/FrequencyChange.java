package org.relaxmap.engine.correction.patient;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Scan;

/** Turns each line back by the frequency's offset at its time. Sizes are the turn of the last echo, in radians. */
public record FrequencyChange(Breathing breathing, boolean flat) implements Remedy<SurveyedScan> {
    private static final Harm LEFT_IN = new Harm(0.08, 0.5);

    /** The deeper the breaths, the more of them the images keep, and the more is left. */
    private static final Harm TAKEN_OUT = new Harm(0.5, 0.75);

    /**
     * In Hz for each other run. Ghosts that all runs happen to share pass for tissue, which is likelier the fewer they are, and
     * short echoes do not make them harmless to R2*.
     */
    private static final Harm SHARED = new Harm(0.9, 1.9);

    /** What a run's own echoes are worth, in other runs. */
    private static final double ALONE = 0.7;

    /**
     * What a swing weighs where neighbouring lines were taken at unrelated times. The images can then keep little of it, as
     * it makes no ghost that could pass for tissue.
     */
    private static final double SCATTERED = 0.2;

    private static final String REMEDY = "Ask for calm, shallow breathing and repeat the scan.";

    public static Remedy<SurveyedScan> measure(Compute compute, SurveyedScan surveyed) {
        return surveyed.pass()
                .filter(pass -> pass.breathing().matters())
                .<Remedy<SurveyedScan>>map(pass -> new FrequencyChange(pass.breathing(), pass.flat()))
                .orElse(Remedy.none());
    }

    @Override
    public SurveyedScan applyTo(SurveyedScan surveyed) {
        Scan scan = surveyed.scan();
        Scan steadied = flat ? scan : EditedKSpace.inScan(scan, List.of(breathing.corrected(scan.firstKSpace())));
        return new SurveyedScan(steadied, surveyed.pass(), surveyed.followed());
    }

    @Override
    public List<Finding> findings(boolean applied) {
        boolean corrected = applied && !flat;
        double hz = breathing.largest(FrequencySwing::rmsHz);
        Severity severity = corrected ? leftAfterCorrection() : LEFT_IN.ofUncorrected(breathing.rmsRadians());
        String seen = String.format(
                Locale.ROOT,
                "The frequency swung or drifted by %.1f Hz (root mean square), as it does with breathing or a warming scanner. ",
                hz);
        String outcome = !corrected
                ? Harm.leftIn(flat, "the late echoes have ghosts and R2* is too high", REMEDY)
                : severity == Severity.NOTE
                        ? "It was corrected."
                        : "It was corrected, but so deep a swing cannot be taken out whole, and R2* may be too high. "
                                + REMEDY;
        return List.of(new Finding(FindingKind.FREQUENCY_SWING, severity, seen + outcome, corrected, Map.of())
                .with("swingHz", hz));
    }

    private Severity leftAfterCorrection() {
        double weight = breathing.swings().stream().allMatch(FrequencySwing::driftShows) ? SCATTERED : 1;
        double hz = weight * breathing.largest(FrequencySwing::breathHz);
        return Collections.max(List.of(
                TAKEN_OUT.of(weight * breathing.breathRadians()),
                SHARED.of(hz / Math.max(ALONE, breathing.swings().size() - 1))));
    }
}
