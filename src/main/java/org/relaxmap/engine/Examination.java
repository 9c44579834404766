package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.Breathing;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.correction.RunMotion;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Stretch;
import org.relaxmap.engine.quality.FrequencyFindings;
import org.relaxmap.engine.quality.MotionFindings;
import org.relaxmap.engine.quality.Residuals;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.RigidMove;

/**
 * What a survey of the scan found of the patient, and what the method is to be given for it. A 2-D scan is surveyed in its
 * middle slice and is not corrected, since what leaves a slice is lost to it.
 *
 * @param scan with the frequency's swing taken out
 * @param stretches each contrast's lines by pose; empty for a head that lay still
 * @param poses for each contrast, that in which the centre of k-space was taken; empty for a head that lay still
 */
record Examination(
        Scan scan, List<List<Stretch>> stretches, List<RigidMove> poses, List<Finding> findings, List<RunTrace> runs) {
    /** In applications of AᴴA to a whole slab. */
    private static final double SURVEY_COST = 8;

    private static final int IMAGE_SETS = 6;
    private static final int SINGLE_IMAGES = 20;

    /** The sums that compare a line with templates in a dozen poses. */
    private static final double BYTES_PER_LINE = 12_000;

    /** One contrast has nothing to be compared with. */
    private static boolean isPossible(Scan scan) {
        return scan.protocol().contrasts().size() > 1;
    }

    static double expectedCost(Scan scan) {
        return isPossible(scan) ? SURVEY_COST : 0;
    }

    /** At its peak, which is while the frequency is measured. All of it is free again before the method starts. */
    static double memoryBytes(Scan scan, Heap heap, int threads) {
        if (!isPossible(scan)) {
            return 0;
        }
        Slab slab = surveyed(scan);
        int planes = Survey.planes(slab, Grids.solved(scan, slab));
        double planeSize =
                (double) slab.kspace().shape().ny() * slab.kspace().shape().nz();
        int[] lines =
                slab.kspace().samplings().stream().mapToInt(Sampling::count).toArray();
        double samples = planes
                * Arrays.stream(lines)
                        .mapToDouble(count -> heap.floats(2.0 * count * Survey.COILS))
                        .sum();
        double coils = planes
                * (heap.floats(2 * planeSize * Survey.COILS)
                        + heap.floats(2.0
                                * CoilCalibration.linesHeld(slab)
                                * slab.kspace().coils()));
        double images = 2 * heap.floats(planes * planeSize) * (IMAGE_SETS * lines.length + SINGLE_IMAGES);
        return samples
                + coils
                + images
                + (BYTES_PER_LINE + threads * 64.0 * Survey.COILS)
                        * Arrays.stream(lines).max().orElseThrow();
    }

    private static Slab surveyed(Scan scan) {
        return scan.slabs().get(scan.slabs().size() / 2);
    }

    private static Examination none(Scan scan) {
        return new Examination(scan, List.of(), List.of(), List.of(), List.of());
    }

    static Examination of(Compute compute, Scan scan, Whitening whitening, Set<Correction> wanted, Timeline timeline) {
        if (!isPossible(scan)) {
            return none(scan);
        }
        timeline.begin("surveying", SURVEY_COST);
        Slab slab = surveyed(scan);
        var clock = new ScanClock(scan.protocol(), slab.kspace());
        var breathing = new Breathing(clock);
        SurveyPass pass = SurveyPass.last(compute, scan, slab, whitening, breathing, timeline);
        if (pass == null) {
            return none(scan);
        }
        boolean flat = slab.kspace().shape().nz() == 1;
        boolean steady = !flat && wanted.contains(Correction.FREQUENCY) && breathing.matters();
        List<RunMotion> moves = pass.moves();
        boolean follow = !flat
                && wanted.contains(Correction.MOTION)
                && !moves.stream().map(RunMotion::path).allMatch(HeadPath::isStill);
        Residuals residuals = pass.residuals();
        List<Finding> findings =
                new ArrayList<>(new MotionFindings(clock, moves, pass.region(), pass.voxelMm()).list(follow, flat));
        findings.addAll(FrequencyFindings.list(breathing, steady, flat));
        findings.addAll(residuals.findings());
        List<RunMotion> byContrast = follow
                ? IntStream.range(0, clock.contrasts())
                        .mapToObj(c -> moves.get(clock.runOf(c).index()))
                        .toList()
                : List.of();
        return new Examination(
                steady ? EditedKSpace.inScan(scan, List.of(breathing.corrected(slab.kspace()))) : scan,
                IntStream.range(0, byContrast.size())
                        .mapToObj(c -> byContrast.get(c).path().stretches(clock, c))
                        .toList(),
                byContrast.stream().map(RunMotion::centrePose).toList(),
                findings,
                RunTraces.of(clock, moves, breathing.swings(), residuals));
    }

    List<List<Stretch>> stretches(Slab slab) {
        return stretches.isEmpty() ? Stretch.still(slab.kspace()) : stretches;
    }
}
