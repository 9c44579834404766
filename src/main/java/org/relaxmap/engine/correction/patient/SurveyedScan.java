package org.relaxmap.engine.correction.patient;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.Heap;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.RigidMove;

/**
 * A scan, and what a survey found of its patient. A 2-D scan is surveyed in its middle slice.
 *
 * @param pass empty for a scan of one contrast, or one without signal
 * @param followed for each contrast, the motion that the encoding is to follow; empty to take the head as still
 */
public record SurveyedScan(Scan scan, Optional<SurveyPass> pass, List<RunMotion> followed) {
    private static final int IMAGE_SETS = 6;
    private static final int SINGLE_IMAGES = 20;

    /** The sums that compare a line with templates in a dozen poses. */
    private static final double BYTES_PER_LINE = 12_000;

    /** One contrast has nothing to be compared with. */
    private static boolean isPossible(Scan scan) {
        return scan.protocol().contrasts().size() > 1;
    }

    /** For a head that lay still, in applications of AᴴA to a whole slab. */
    public static double expectedCost(Scan scan) {
        Slab slab = scan.middleSlab();
        Geometry solved = Grids.solved(scan, slab);
        double share = (double) Survey.planes(slab, solved)
                / solved.shape().nx()
                / scan.protocol().contrasts().size();
        return isPossible(scan) ? share * Survey.usualCost(scan.protocol()) : 0;
    }

    /** At its peak, which is while the frequency is measured. All of it is free again before the method starts. */
    public static double memoryBytes(Scan scan, Heap heap, int threads) {
        if (!isPossible(scan)) {
            return 0;
        }
        Slab slab = scan.middleSlab();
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

    /** {@code progress} hears the stage, and the share of the expected cost that is spent, which may pass 1. */
    public static SurveyedScan of(Compute compute, Scan scan, Whitening whitening, ObjDoubleConsumer<String> progress) {
        Optional<SurveyPass> pass = isPossible(scan)
                ? SurveyPass.last(
                        compute,
                        scan,
                        scan.middleSlab(),
                        whitening,
                        new SurveyProgress(Survey.usualCost(scan.protocol()), progress))
                : Optional.empty();
        return new SurveyedScan(scan, pass, List.of());
    }

    /** Each contrast's lines by pose. */
    public List<List<PosedLines>> posedLines(Slab slab) {
        return followed.isEmpty()
                ? PosedLines.still(slab.kspace())
                : IntStream.range(0, followed.size())
                        .mapToObj(c -> followed.get(c)
                                .path()
                                .posedLines(pass.orElseThrow().clock(), c))
                        .toList();
    }

    /** For each contrast, the pose in which the centre of k-space was taken; empty for a head that lay still. */
    public List<RigidMove> poses() {
        return followed.stream().map(RunMotion::centrePose).toList();
    }
}
