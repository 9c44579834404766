package org.relaxmap.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.relaxmap.engine.Convergence;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.kernel.Kernels;

/** Warnings of what a scan cannot determine, and of a run that fell short. */
final class Caveats {
    /** A change in one iteration that is small beside the noise of any map. */
    private static final double NEARLY_SETTLED = 0.005;

    private static final List<String> FOR_RAW_DATA = List.of(
            "savePhase",
            "maxIterations",
            "prior",
            "waveletOrder",
            "damping",
            "l1Threshold",
            "virtualCoils",
            "group",
            "flipAngleCounter",
            "timeUnit",
            "fourierSign",
            "bipolar",
            "kspaceCentre",
            "echoCounter",
            "thirdAxis");

    private Caveats() {}

    static void missingMaps(Protocol protocol, Notes notes) {
        Set<MapKind> maps = protocol.maps();
        if (protocol.contrasts().size() == 1) {
            notes.caution(
                    FindingKind.MAPS_MISSING,
                    "The scan has one contrast, so it gives an image and no maps. T1 needs two flip angles or more, and R2* two echoes or more.");
            return;
        }
        if (!maps.contains(MapKind.T1)) {
            notes.caution(FindingKind.MAPS_MISSING, "There is no T1 or proton-density map: " + whyNoT1(protocol));
        }
        if (protocol.hasMtPulse() && !maps.contains(MapKind.MT_SATURATION)) {
            notes.caution(
                    FindingKind.MAPS_MISSING,
                    "There is no MTsat map: "
                            + (maps.contains(MapKind.T1)
                                    ? "the MT run has another echo time, and without R2* that would pass for saturation."
                                    : "it needs T1."));
        }
        if (!maps.contains(MapKind.R2STAR)) {
            boolean oneEcho = protocol.excitations().stream()
                    .allMatch(e -> e.echoTimesMs().size() == 1);
            notes.caution(
                    FindingKind.MAPS_MISSING,
                    "There is no R2* or T2* map: "
                            + (oneEcho
                                    ? "the scan has one echo, and they need two or more."
                                    : "the echo times are missing or all the same. Set \"echoTimesMs\".")
                            + (maps.contains(MapKind.PD) ? " Proton density keeps the T2* decay up to the echo." : ""));
        }
    }

    private static String whyNoT1(Protocol protocol) {
        if (protocol.hasMtPulse()
                && protocol.excitations().stream()
                                .filter(e -> !e.mtPulse())
                                .map(Excitation::flipAngleDeg)
                                .distinct()
                                .count()
                        < 2) {
            return "they need two flip angles or more without the MT pulse.";
        }
        if (protocol.excitations().size() == 1) {
            return "the scan has one flip angle, and they need two or more.";
        }
        if (protocol.excitations().stream().anyMatch(e -> Double.isNaN(e.flipAngleDeg() + e.repetitionTimeMs()))) {
            return "the flip angles or the repetition time are missing. Set \"flipAnglesDeg\" and \"repetitionTimeMs\".";
        }
        if (protocol.excitations().stream()
                        .map(e -> List.of(e.flipAngleDeg(), e.repetitionTimeMs()))
                        .distinct()
                        .count()
                == 1) {
            return "all flip angles are the same. If the header is wrong, set \"flipAnglesDeg\".";
        }
        return "the flip angles have different echo times, and without R2* that would pass for a difference in T1.";
    }

    /** Options that were set for another method than the one that runs. */
    static void unusedOptions(Settings settings, Notes notes) {
        Method method = settings.method();
        List<String> unused = new ArrayList<>();
        if (settings.damping() != null && method != Method.AMP_PE) {
            unused.add("damping");
        }
        if (settings.prior() != null && method != Method.AMP_PE) {
            unused.add("prior");
        }
        if (settings.l1Threshold() != null && method != Method.L1) {
            unused.add("l1Threshold");
        }
        if (settings.waveletOrder() != null && (method == Method.JOINT || method == Method.LSQ)) {
            unused.add("waveletOrder");
        }
        unused.forEach(name -> notes.caution(
                FindingKind.OPTION_UNUSED, "Option \"" + name + "\" has no effect on the method " + method.id() + "."));
    }

    static void unusedOnImages(Options options, Notes notes) {
        FOR_RAW_DATA.stream()
                .filter(options.forReport()::hasNonNull)
                .forEach(name -> notes.caution(
                        FindingKind.OPTION_UNUSED,
                        "Option \"" + name + "\" is for raw data, and has no effect on images."));
    }

    /** Adds what the engine found, and how its run fell short. */
    static void note(Reconstruction result, Notes notes) {
        result.findings().forEach(notes::find);
        Convergence end = result.convergence();
        if (!end.converged()
                && result.findings().stream().noneMatch(finding -> finding.kind() == FindingKind.NOT_CONVERGED)) {
            notes.find(Finding.of(
                            FindingKind.NOT_CONVERGED,
                            end.relativeChange() > NEARLY_SETTLED
                                    ? Finding.Severity.DOUBTFUL
                                    : Finding.Severity.CAUTION,
                            "The reconstruction has not converged: it stopped at its limit of " + end.iterations()
                                    + " iterations, with a relative change of " + Notes.figure(end.relativeChange())
                                    + ". Check the maps, or raise \"maxIterations\".")
                    .with("changePercent", 100 * end.relativeChange()));
        }
        if (result.vectorLanes() == 1) {
            notes.caution(
                    FindingKind.SCALAR_KERNELS,
                    "The scalar kernels ran, which are several times slower than the vector ones: "
                            + Objects.requireNonNullElse(Kernels.whyScalar(), "they were chosen") + ".");
        }
    }
}
