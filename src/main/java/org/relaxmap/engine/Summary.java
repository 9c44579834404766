package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.relaxmap.engine.coils.Centre;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;

/** Words the outcomes of a run's slabs for the report. */
record Summary(List<SlabOutcome> slabs, boolean measuredNoise) {
    /** A residual this far above the noise, and this large beside the data, is signal that the model lacks. */
    private static final double MISFIT_NOISE_VARIANCE = 2;

    private static final double MISFIT_RESIDUAL = 0.07;

    /** Beyond both of these, the errors are many times those of a sound scan. */
    private static final double RUINOUS_NOISE_VARIANCE = 4;

    private static final double RUINOUS_RESIDUAL = 0.2;

    private static final double LOW_RETAINED_SIGNAL = 0.95;

    /** What was learned while one slab was solved. */
    record SlabOutcome(
            Centre centre,
            int virtualCoils,
            double retainedSignal,
            double expectedNoiseVariance,
            Iteration last,
            boolean converged,
            String criterion) {
        /** With few coils the images take up much of the noise, and leave a residual below what its records show. */
        double magnitudeNoiseSd(boolean measuredNoise) {
            return Math.sqrt(Math.max(last.noiseVariance(), measuredNoise ? expectedNoiseVariance : 0) / 2);
        }
    }

    boolean endedIn(String stage) {
        return slabs.getLast().last().stage().equals(stage);
    }

    Convergence convergence() {
        SlabOutcome worst = Collections.max(
                slabs,
                Comparator.comparing((SlabOutcome slab) -> !slab.converged())
                        .thenComparingDouble(slab -> slab.last().relativeChange()));
        String reason = worst.converged()
                ? "Iterated until %s.".formatted(worst.criterion())
                : "Stopped at the iteration limit; it was to run until %s.".formatted(worst.criterion());
        return new Convergence(
                worst.converged(),
                worst.last().relativeChange(),
                slabs.getLast().last().number(),
                reason);
    }

    /** Those of the middle slice, where there are several. */
    Map<String, Object> estimates() {
        SlabOutcome slab = slabs.get(slabs.size() / 2);
        Map<String, Object> estimates = new LinkedHashMap<>();
        estimates.put("noiseSource", measuredNoise ? "noise records" : "outer k-space");
        estimates.put(
                "calibrationLines",
                List.of(slab.centre().height(), slab.centre().width()));
        estimates.put("virtualCoils", slab.virtualCoils());
        estimates.put("retainedSignal", slab.retainedSignal());
        estimates.put("noiseVariance", slab.last().noiseVariance());
        estimates.put("residual", slab.last().residual());
        estimates.put("lambda", slab.last().lambda());
        return Collections.unmodifiableMap(estimates);
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        slabs.stream()
                .filter(slab -> slab.last().noiseVariance() > MISFIT_NOISE_VARIANCE * slab.expectedNoiseVariance())
                .map(SlabOutcome::last)
                .filter(last -> last.residual() > MISFIT_RESIDUAL)
                .max(Comparator.comparingDouble(Iteration::residual))
                .ifPresent(last -> findings.add(Finding.of(
                        FindingKind.DATA_MISFIT,
                        last.residual() > RUINOUS_RESIDUAL && last.noiseVariance() > RUINOUS_NOISE_VARIANCE
                                ? Severity.UNUSABLE
                                : Severity.DOUBTFUL,
                        String.format(
                                Locale.ROOT,
                                "The images leave %.0f %% of the data unexplained, %.1f times the noise, so the results may be"
                                        + " wrong. Look for motion, spikes, anatomy folded in from beyond the field of view, or"
                                        + " noise records from another scan.",
                                100 * last.residual(),
                                Math.sqrt(last.noiseVariance())))));
        double noise = slabs.stream()
                .mapToDouble(SlabOutcome::expectedNoiseVariance)
                .min()
                .orElseThrow();
        if (noise > 1) {
            findings.add(Finding.of(
                    FindingKind.NOISE_RECORDS,
                    Severity.CAUTION,
                    String.format(
                            Locale.ROOT,
                            "The scan is %.0f times as noisy as its noise records, so its own level was used. Check that the records belong to it.",
                            Math.sqrt(noise))));
        }
        double retained =
                slabs.stream().mapToDouble(SlabOutcome::retainedSignal).min().orElseThrow();
        if (retained < LOW_RETAINED_SIGNAL) {
            findings.add(Finding.of(
                    FindingKind.COIL_COMPRESSION,
                    Severity.CAUTION,
                    String.format(
                            Locale.ROOT,
                            "Coil compression kept only %.0f %% of the signal. Raise the option virtualCoils.",
                            100 * retained)));
        }
        return List.copyOf(findings);
    }
}
