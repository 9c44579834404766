package org.relaxmap.engine.tissue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.engine.tissue.BrainSearch.NoBrain;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;

/**
 * What the maps say of the tissue that has true values.
 *
 * @param summaries empty unless the maps show a brain
 * @param classes each voxel's, likewise
 * @param leftOutShare of the brain, or else of the brighter tissue
 */
public record Tissues(
        List<TissueSummary> summaries, float @Nullable [] classes, double leftOutShare, List<Finding> findings) {
    /** The report always has the share. An ordinary slab's flanks, at the crown and in the neck, take less than this. */
    private static final double NOTABLE_SHARE = 0.05;

    /** Below a newborn's, with the weakest pulse in use. */
    private static final double MIN_WHITE_MT_PERCENT = 0.15;

    /** Adds the maps that only a brain has, and leaves the voxels without a true value out of all of them. */
    public static Tissues measure(
            Compute compute,
            FittedMaps fitted,
            @Nullable Double whiteMatterPercent,
            @Nullable Double fieldStrengthT,
            @Nullable Double ageYears) {
        Geometry grid = fitted.images().grid();
        BitSet leftOut = fitted.withoutValue();
        var finder = new BrainFinder(compute, grid.shape(), grid.voxelSizeMm(), fitted.b1Source());
        List<Finding> findings = new ArrayList<>();
        List<TissueSummary> summaries = List.of();
        float[] classes = null;
        double share;
        switch (finder.search(fitted.values(), leftOut)) {
            case NoBrain other -> {
                findings.add(other.note());
                share = leftOut.isEmpty()
                        ? 0
                        : IntStream.of(TissueSample.of(fitted.images()).voxels())
                                .map(i -> leftOut.get(i) ? 1 : 0)
                                .average()
                                .orElse(0);
            }
            case Brain brain -> {
                fitted.values().putAll(brain.maps(whiteMatterPercent));
                brain.finding(fieldStrengthT, ageYears).ifPresent(findings::add);
                classes = brain.segmentation().labels();
                summaries = brain.tissues(fitted.values());
                saturationFinding(summaries).ifPresent(findings::add);
                share = brain.leftOutShare();
            }
        }
        fitted.leaveOut(leftOut);
        if (share > NOTABLE_SHARE) {
            findings.add(leftOut(share, summaries.isEmpty() ? "tissue" : "brain"));
        }
        return new Tissues(summaries, classes, share, findings);
    }

    /** White matter is about twice as saturated as grey. */
    static Optional<Finding> saturationFinding(List<TissueSummary> summaries) {
        double white = medianSaturation(summaries, TissueClass.WHITE_MATTER);
        double grey = medianSaturation(summaries, TissueClass.GREY_MATTER);
        if (!(white < Math.max(MIN_WHITE_MT_PERCENT, grey))) {
            return Optional.empty();
        }
        String detail = String.format(
                Locale.ROOT,
                "MTsat is %.2f %% in white matter and %.2f %% in grey, where a brain has about twice as much in the first, and 1 %% or more. Check which run had the MT pulse (option mtPulse), and that run's flip angle and gain.",
                white,
                grey);
        return Optional.of(Finding.of(FindingKind.IMPLAUSIBLE_MT, Finding.Severity.DOUBTFUL, detail)
                .with("whiteMatterPercent", white));
    }

    private static double medianSaturation(List<TissueSummary> summaries, TissueClass kind) {
        return summaries.stream()
                .filter(tissue -> tissue.name().equals(kind.id()))
                .flatMap(tissue -> Stream.ofNullable(tissue.maps().get(MapKind.MT_SATURATION)))
                .mapToDouble(TissueSummary.Quartiles::median)
                .findAny()
                .orElse(Double.NaN);
    }

    private static Finding leftOut(double share, String whole) {
        String detail = String.format(
                Locale.ROOT,
                "%.0f %% of the %s has no true value, and is zero in the maps and masks. It lay on the slab's flank or outside it, was folded over, or ended at a limit of the fit. Leave zeros out of your own statistics too.",
                100 * share,
                whole);
        return Finding.of(FindingKind.VOXELS_LEFT_OUT, Finding.Severity.CAUTION, detail)
                .with("sharePercent", 100 * share);
    }
}
