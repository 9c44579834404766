package org.relaxmap.engine.correction.patient;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.RigidMove;

/**
 * Says what a lasting move leaves of the maps, whether it was found in k-space or between images.
 *
 * @param flat whether the scan is 2-D, so that no move is corrected
 * @param shown when the head lay as the maps show it
 */
record MoveFindings(HeadRegion region, double voxelMm, double sensitivity, boolean flat, String shown) {
    /** In voxels. Runs that lie a voxel apart add about a quarter to the relative error of T1. */
    private static final Harm MISPLACED = new Harm(0.1, 0.7);

    /** Of a move that was corrected, in mm. The coils, the fields and the slab's edges have not moved with the head. */
    private static final Harm FOLLOWED = new Harm(8.5, 25);

    /** Likewise of the pose in which a run's centre of k-space was taken, which sets its contrast. */
    private static final Harm CONTRAST_MOVED = new Harm(8.5, 13);

    static final String REMEDY = "Pad the head and repeat the scan.";

    /** For runs in which no move was found. */
    Optional<Finding> unchecked(double errorMm) {
        if (errorMm <= MISPLACED.doubtful() * voxelMm) {
            return Optional.empty();
        }
        return Optional.of(Finding.of(
                        FindingKind.MOTION_UNCHECKED,
                        Severity.NOTE,
                        "The images show too little detail to tell whether the object moved between the flip angles. It was taken to lie still.")
                .with("errorMm", errorMm));
    }

    /** @param centres the poses in which the runs' centres of k-space were taken */
    Finding between(List<RigidMove> poses, List<RigidMove> centres, double errorMm, boolean applied) {
        String seen = "The head moved between the flip angles, by up to " + Reach.of(poses) + ". ";
        double mm = poses.stream().mapToDouble(region::distanceMm).max().orElseThrow();
        Finding finding = sized(FindingKind.MOTION_BETWEEN_RUNS, seen, Reach.of(poses), mm, centres, applied)
                .with("errorMm", errorMm);
        Severity doubt = MISPLACED.of(errorMm / voxelMm);
        if (!finding.corrected() || doubt.compareTo(finding.severity()) <= 0) {
            return finding;
        }
        String detail =
                seen + "The runs could not be aligned surely, so T1 may be wrong at the edges of tissues. " + REMEDY;
        return new Finding(finding.kind(), doubt, detail, true, finding.figures());
    }

    /** Of a move by {@code mm}, which bears on the runs with these {@code centres}. */
    Finding sized(FindingKind kind, String seen, Reach reach, double mm, List<RigidMove> centres, boolean applied) {
        boolean corrected = applied && !flat;
        double centreMm = centres.stream().mapToDouble(region::distanceMm).max().orElseThrow();
        Severity severity = corrected
                ? Collections.max(List.of(FOLLOWED.of(mm), CONTRAST_MOVED.of(sensitivity * centreMm)))
                : MISPLACED.ofUncorrected(mm / voxelMm);
        String outcome = !corrected
                ? Harm.leftIn(flat, "the maps are blurred and T1 is wrong at the edges of tissues", REMEDY)
                : severity == Severity.NOTE
                        ? "It was corrected, and the maps show the head as it lay " + shown
                                + ". Tissue that left the slab has no true T1."
                        : "It was corrected, but so large a move also changes the fields and takes tissue out of the slab. "
                                + REMEDY;
        return new Finding(kind, severity, seen + outcome, corrected, Map.of())
                .with("shiftMm", reach.shiftMm)
                .with("turnDeg", reach.turnDeg);
    }

    /** The largest shift and turn among some poses, against the start of the scan, as the charts draw them. */
    record Reach(double shiftMm, double turnDeg) {
        static Reach of(List<RigidMove> poses) {
            return new Reach(largest(poses, 0), Math.toDegrees(largest(poses, 3)));
        }

        private static double largest(List<RigidMove> poses, int first) {
            return poses.stream()
                    .mapToDouble(pose -> MathArrays.safeNorm(Arrays.copyOfRange(pose.parameters(), first, first + 3)))
                    .max()
                    .orElseThrow();
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%.1f mm and %.1f°", shiftMm, turnDeg);
        }
    }
}
