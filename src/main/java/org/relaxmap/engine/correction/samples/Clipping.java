package org.relaxmap.engine.correction.samples;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;

/**
 * A receiver whose gain is too high cuts the largest samples off at its rail. Noise never lets unlike samples share the
 * largest value, so a few that do are proof. The early echoes lose most, which lowers R2*.
 */
public final class Clipping {
    /** The largest samples lie in the central sixteenth of the lines. */
    private static final int MIN_LINES = 8;

    private static final int MAX_LINES = 64;

    private static final int MIN_AT_RAIL = 3;

    /** Of the largest in the run. A dead channel that counts in integers has a flat top too. */
    private static final double MIN_RAIL = 0.25;

    /** The share of a run's central energy that is left in its clipped samples. */
    private static final Harm CLIPPED = new Harm(0, 0.09);

    private record AtRail(int samples, double share) {}

    private Clipping() {}

    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        List<Finding> worst = new ScanClock(scan.protocol(), scan.firstKSpace())
                .runs().stream()
                        .flatMap(run -> scan.slabs().stream().map(slab -> Map.entry(run, atRail(slab.kspace(), run))))
                        .filter(found -> found.getValue().samples > 0)
                        .max(Comparator.comparingDouble(found -> found.getValue().share))
                        .map(found -> List.of(finding(found.getKey(), found.getValue())))
                        .orElse(List.of());
        return Remedy.reporting(worst);
    }

    private static AtRail atRail(KSpace kspace, TimedRun run) {
        List<float[]> lines = Arrays.stream(run.contrasts())
                .boxed()
                .flatMap(contrast -> ContrastLine.outwards(kspace, contrast).stream()
                        .limit(Math.clamp(kspace.samplings().get(contrast).count() / 16, MIN_LINES, MAX_LINES)))
                .map(line -> line.read(kspace))
                .toList();
        int length = 2 * kspace.shape().nx();
        double[] rails = new double[kspace.coils()];
        double energy = 0;
        for (float[] line : lines) {
            for (int i = 0; i < line.length; i++) {
                rails[i / length] = Math.max(rails[i / length], Math.abs(line[i]));
                energy += (double) line[i] * line[i];
            }
        }
        // For each rail, the other parts of the samples that touch it. Copies and mirror images of one sample count
        // once.
        Map<Double, Set<Float>> touching = new HashMap<>();
        double least = MIN_RAIL * StatUtils.max(rails);
        for (float[] line : lines) {
            for (int i = 0; i < line.length; i++) {
                double rail = rails[i / length];
                if (rail > least && Math.abs(line[i]) == rail) {
                    touching.computeIfAbsent(rail, _ -> new HashSet<>()).add(Math.abs(line[i ^ 1]));
                }
            }
        }
        touching.values().removeIf(others -> others.size() < MIN_AT_RAIL);
        double clipped = touching.entrySet().stream()
                .mapToDouble(rail -> rail.getValue().stream()
                        .mapToDouble(other -> Math.pow(Math.hypot(rail.getKey(), other), 2))
                        .sum())
                .sum();
        return new AtRail(touching.values().stream().mapToInt(Set::size).sum(), clipped / energy);
    }

    private static Finding finding(TimedRun run, AtRail found) {
        String detail = String.format(
                Locale.ROOT,
                "The receiver clipped the centre of k-space: %d or more samples of %s are cut off at one value. The images have lost brightness, the early echoes most, so R2* is too low and T1 is wrong. Lower the receiver gain and repeat the scan.",
                found.samples,
                run.name());
        return Finding.of(FindingKind.RECEIVER_CLIPPED, CLIPPED.of(found.share), detail)
                .with("samples", found.samples)
                .with("energyPercent", 100 * found.share);
    }
}
