package org.relaxmap.pipeline.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.engine.Settings;
import org.relaxmap.engine.method.amp.AmpPe;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.bids.Derivation;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;

/** A paragraph for a paper's methods. It tells what the report shows to have run, and not what was asked for. */
public final class MethodsParagraph {
    private static final Map<String, String> MISHAPS = Map.of(
            FindingKind.SPIKES.id(), "spikes",
            FindingKind.RECEIVER_GAIN.id(), "a change of the receiver's gain",
            FindingKind.COIL_ORDER.id(), "a change in the order of the receive channels",
            FindingKind.COIL_DEAD.id(), "a dead receive channel",
            FindingKind.COIL_CHANGED.id(), "a receive channel that changed",
            FindingKind.MOTION_BETWEEN_RUNS.id(), "rigid head motion between runs",
            FindingKind.MOTION_WITHIN_RUN.id(), "rigid head motion within a run",
            FindingKind.RECEIVE_CHANGE.id(), "the change of the receive field between runs",
            FindingKind.FREQUENCY_SWING.id(), "changes of the resonance frequency",
            FindingKind.FOLD_OVER.id(), "fold-over");

    private final Report report;
    private final Settings settings;
    private final List<String> sentences = new ArrayList<>();

    private MethodsParagraph(Report report, Settings settings) {
        this.report = report;
        this.settings = settings;
    }

    public static String of(Report report, Settings settings) {
        var paragraph = new MethodsParagraph(report, settings);
        paragraph.acquisition();
        paragraph.images();
        paragraph.fit();
        paragraph.statistics();
        return String.join(" ", paragraph.sentences) + "\n";
    }

    private void acquisition() {
        ProtocolSummary protocol = report.protocol();
        Double tesla = report.scanner().fieldStrengthT();
        Map<String, List<Double>> runs = new LinkedHashMap<>();
        for (ProtocolSummary.SampledContrast each : protocol.contrasts()) {
            Contrast contrast = each.asContrast();
            runs.computeIfAbsent(excitation(contrast), _ -> new ArrayList<>()).add(contrast.echoTimeMs());
        }
        sentences.add("Spoiled gradient-echo data" + (tesla == null ? "" : " acquired at " + Notes.figure(tesla) + " T")
                + " (" + times(protocol.matrix()) + " voxels of " + times(protocol.voxelSizeMm()) + " mm"
                + runs.entrySet().stream()
                        .map(run -> run.getKey() + echoes(run.getValue()))
                        .filter(run -> !run.isEmpty())
                        .map(run -> ";" + run.substring(1))
                        .collect(Collectors.joining())
                + ") were processed with Relaxmap " + report.version()
                + (report.commit() == null ? "" : " (commit " + report.commit() + ")") + ".");
    }

    private static String excitation(Contrast contrast) {
        return stated(", flip angle ", contrast.flipAngleDeg(), "°")
                + (contrast.mtPulse() ? ", with an MT pulse" : "")
                + stated(", TR ", contrast.repetitionTimeMs(), " ms");
    }

    private static String echoes(List<Double> timesMs) {
        List<Double> distinct = timesMs.stream().distinct().sorted().toList();
        return distinct.size() == 1
                ? stated(", TE ", distinct.getFirst(), " ms")
                : ", " + distinct.size() + " echoes from TE " + Notes.number(distinct.getFirst()) + " to "
                        + Notes.number(distinct.getLast()) + " ms";
    }

    private static String stated(String before, double value, String unit) {
        return Double.isFinite(value) ? before + Notes.number(value) + unit : "";
    }

    private static String times(List<? extends Number> sizes) {
        return sizes.stream()
                .map(size -> size instanceof Integer ? size.toString() : Notes.figure(size.doubleValue()))
                .collect(Collectors.joining(" × "));
    }

    private void images() {
        if (report.method().equals(Report.IMAGE_FIT)) {
            sentences.add("The input was magnitude images.");
            if (report.estimates().containsKey("noiseSd")) {
                sentences.add(
                        Boolean.TRUE.equals(report.estimates().get("denoised"))
                                ? "They were denoised together under a Gaussian prior on wavelets that is learned across all contrasts, and their noise floor was removed."
                                : "Their noise floor was removed.");
            }
        } else {
            sentences.add("Images were reconstructed from "
                    + Notes.count(report.protocol().coils(), "receive channel")
                    + " and " + Notes.percent(report.protocol().samplingRate()) + " of k-space"
                    + (report.options().hasNonNull("undersample") ? ", undersampled retrospectively," : "") + " by "
                    + reconstruction() + (report.convergence().converged() ? "." : ", which did not converge."));
        }
        List<String> corrected = Optional.ofNullable(report.quality()).stream()
                .flatMap(quality -> quality.findings().stream())
                .filter(Report.ReportedFinding::corrected)
                .flatMap(finding -> Stream.ofNullable(MISHAPS.get(finding.kind())))
                .distinct()
                .toList();
        if (!corrected.isEmpty()) {
            sentences.add("The data were corrected for " + listed(corrected) + ".");
        }
    }

    private String reconstruction() {
        return switch (settings.method()) {
            case AMP_PE ->
                "approximate message passing with parameter estimation (amp-pe, after " + Derivation.AMP_PE_PAPER + ")"
                        + (report.convergence().history().stream()
                                        .anyMatch(point -> point.stage().equals(AmpPe.PARTIAL_FOURIER_STAGE))
                                ? ", with partial Fourier restored under Relaxmap's joint prior"
                                : "");
            case JOINT ->
                "Relaxmap's joint method, under the signal model and a Gaussian prior on wavelets that is learned across all contrasts";
            case L1 -> "l1-wavelet compressed sensing (FISTA)";
            case LSQ -> "least squares (conjugate gradients)";
            case GRASP -> "gradient support pursuit over the maps";
        };
    }

    private void fit() {
        List<String> maps = Stream.of(MapKind.values())
                .filter(kind -> kind.fitted() != null && has(kind))
                .map(MapKind::label)
                .toList();
        if (!maps.isEmpty()) {
            sentences.add("Maps of " + listed(maps)
                    + " were obtained by fitting the steady-state signal equation to all contrasts in each voxel.");
        }
        if (has(MapKind.T1)) {
            sentences.add(transmitField());
            sentences.add(
                    settings.spoiling() == null
                            ? "Spoiling was assumed to be ideal."
                            : "T1 and PD were corrected for incomplete RF spoiling with a phase increment of "
                                    + Notes.number(settings.spoiling().incrementDeg()) + "°.");
        }
        if (has(MapKind.MT_SATURATION)) {
            sentences.add("MTsat follows Helms et al. (MRM 60:1396, 2008) in its exact form"
                    + (report.lists(ResultNames.B1) ? ", with the hMRI toolbox's correction for B1." : "."));
        }
    }

    private String transmitField() {
        if (report.b1Corrected()) {
            return "Flip angles were corrected with a measured B1 map"
                    + (settings.slabProfile().isEmpty() ? "." : " and the slab's simulated profile.");
        }
        if (report.quality() != null && report.quality().estimatedB1()) {
            return "With no B1 map, the shape of the transmit field was estimated from the brain, which leaves the scale of T1 unknown.";
        }
        return report.lists(ResultNames.B1)
                ? "Flip angles were corrected for the slab's simulated profile, but not for the transmit field."
                : "The nominal flip angles were used, with no correction for B1.";
    }

    private void statistics() {
        if (has(MapKind.PD_PERCENT)) {
            TissueValues.MapValues white = report.tissues().getFirst().maps().get(MapKind.PD_PERCENT.suffix());
            sentences.add(
                    "The brain was segmented into white matter, grey matter and fluid by its T1, and PD was freed of the receive field"
                            + (white == null
                                    ? "."
                                    : " and scaled to " + Notes.figure(white.median()) + " % in white matter."));
        }
        Double leftOut = report.leftOutPercent();
        if (leftOut != null && leftOut > 0) {
            sentences.add("Voxels with no valid fit (" + Notes.number(leftOut) + " % of the "
                    + (report.tissues().isEmpty() ? "tissue" : "brain") + ") were excluded.");
        }
        if (report.lists(ResultNames.REGIONS)) {
            sentences.add("Regional values were taken from the voxels whose centres lay in each labelled region.");
        }
        if (report.quality() != null) {
            sentences.add("The automatic quality check rated the result "
                    + report.quality().verdict() + ".");
        }
    }

    private boolean has(MapKind kind) {
        return report.lists(ResultNames.of(kind));
    }

    private static String listed(List<String> items) {
        return items.size() == 1
                ? items.getFirst()
                : String.join(", ", items.subList(0, items.size() - 1)) + " and " + items.getLast();
    }
}
