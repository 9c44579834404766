package org.relaxmap.engine.quality;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.relaxmap.engine.correction.Breathing;
import org.relaxmap.engine.correction.FrequencySwing;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;

/** Says how the frequency swung, and what that leaves of the maps. Sizes are the turn of the last echo, in radians. */
public final class FrequencyFindings {
    private static final Harm LEFT_IN = new Harm(0.08, 0.5);

    /** The deeper the breaths, the more of them the images keep, and the more is left. */
    private static final Harm TAKEN_OUT = new Harm(0.5, 1.2);

    /**
     * In Hz for each run. Ghosts that all runs happen to share pass for tissue, which is likelier the fewer they are, and
     * short echoes do not make them harmless to R2*.
     */
    private static final Harm SHARED = new Harm(0.65, 2.5);

    private static final String REMEDY = "Ask for calm, shallow breathing and repeat the scan.";

    private FrequencyFindings() {}

    /**
     * One finding, or none for a steady frequency.
     *
     * @param flat whether it is a 2-D scan
     */
    public static List<Finding> list(Breathing breathing, boolean corrected, boolean flat) {
        if (!breathing.matters()) {
            return List.of();
        }
        double hz = breathing.largest(FrequencySwing::rmsHz);
        Severity severity = corrected ? leftAfterCorrection(breathing) : LEFT_IN.ofUncorrected(breathing.rmsRadians());
        String seen = String.format(
                Locale.ROOT,
                "The frequency swung or drifted by %.1f Hz (root mean square), as it does with breathing or a warming scanner. ",
                hz);
        String outcome = !corrected
                ? Harm.whyUncorrected(flat) + ", so the late echoes have ghosts and R2* is too high. " + REMEDY
                : severity == Severity.NOTE
                        ? "It was corrected."
                        : "It was corrected, but so deep a swing cannot be taken out whole, and R2* may be too high. "
                                + REMEDY;
        return List.of(new Finding(FindingKind.FREQUENCY_SWING, severity, seen + outcome, corrected, Map.of())
                .with("swingHz", hz));
    }

    private static Severity leftAfterCorrection(Breathing breathing) {
        double hz = breathing.largest(FrequencySwing::breathHz);
        return Collections.max(List.of(
                TAKEN_OUT.of(breathing.breathRadians()),
                SHARED.of(hz / breathing.swings().size())));
    }
}
