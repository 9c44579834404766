package org.relaxmap.engine.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.signal.SignalModel;

/** Judges the images by how well the signal model fits them, in a sample of the brighter tissue. */
public final class FitFindings {
    /** The share by which a whole image lies off the model. Real tissue decays not quite exponentially, by a percent or two. */
    private static final Harm OFF_MODEL = new Harm(0.04, 0.12);

    /** The share of voxels. Fluid, fat and flowing blood put a few there in any scan. */
    private static final Harm AT_LIMIT = new Harm(0.1, 0.35);

    private FitFindings() {}

    public static List<Finding> list(Protocol protocol, TissueSample sample) {
        List<Finding> findings = new ArrayList<>();
        if (sample.size() > 0) {
            findings.add(atLimits(protocol, sample));
            if (new SignalModel(protocol).isOverdetermined() && protocol.maps().contains(MapKind.T1)) {
                findings.add(offModel(protocol, sample));
            }
        }
        findings.removeIf(finding -> finding.severity() == Severity.NOTE);
        return findings;
    }

    private static Finding atLimits(Protocol protocol, TissueSample sample) {
        Set<Parameter> parameters = protocol.parameters();
        double share = Arrays.stream(sample.fitted())
                        .filter(voxel -> parameters.stream().anyMatch(each -> each.isAtLimit(voxel.get(each))))
                        .count()
                / (double) sample.size();
        String detail = String.format(
                Locale.ROOT,
                "In %.0f %% of the tissue the fit ended at a limit of T1 or R2*, so those values are no measurements. Check the flip angles, the echo times and the B1 map, and look for motion.",
                100 * share);
        return Finding.of(FindingKind.FIT_AT_LIMITS, AT_LIMIT.of(share), detail).with("sharePercent", 100 * share);
    }

    private static Finding offModel(Protocol protocol, TissueSample sample) {
        List<Contrast> contrasts = protocol.contrasts();
        double[][] deviations = new double[contrasts.size()][sample.size()];
        for (int i = 0; i < sample.size(); i++) {
            double brightest = Double.MIN_NORMAL;
            for (int c = 0; c < deviations.length; c++) {
                double model = SignalModel.signal(contrasts.get(c), sample.fitted()[i], sample.b1()[i]);
                deviations[c][i] = sample.magnitudes()[c][i] - model;
                brightest = Math.max(brightest, model);
            }
            // Against the brightest image, or the floor that noise gives to faint echoes would count.
            for (double[] deviation : deviations) {
                deviation[i] /= brightest;
            }
        }
        double[] medians = Arrays.stream(deviations)
                .mapToDouble(values -> Math.abs(new Median().evaluate(values)))
                .toArray();
        int worst = IntStream.range(0, medians.length)
                .reduce((a, b) -> medians[b] > medians[a] ? b : a)
                .orElseThrow();
        String detail = String.format(
                Locale.ROOT,
                "The images do not follow the signal model: that at %.1f° and %.1f ms lies %.0f %% off it. Check that the flip angles and echo times are the true ones, in the true order, that all runs had one receiver gain, and which of them had an MT pulse (option mtPulse).",
                contrasts.get(worst).flipAngleDeg(),
                contrasts.get(worst).echoTimeMs(),
                100 * medians[worst]);
        return Finding.of(FindingKind.MODEL_MISFIT, OFF_MODEL.of(medians[worst]), detail)
                .with("misfitPercent", 100 * medians[worst]);
    }
}
