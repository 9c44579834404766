package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.HeadPath.Segment;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.RigidMove;

/** Gives each run's poses to the encoding, and says what the motion leaves of the maps. {@code moves} has one entry for each run. */
public record HeadMotion(
        ScanClock clock, List<RunMotion> moves, HeadRegion region, double voxelMm, double sensitivity, boolean flat)
        implements Remedy<SurveyedScan> {
    /** In voxels. Runs that lie a voxel apart add about a quarter to the relative error of T1. */
    private static final Harm MISPLACED = new Harm(0.1, 0.7);

    /** Of a move that was corrected, in mm. The coils, the fields and the slab's edges have not moved with the head. */
    private static final Harm FOLLOWED = new Harm(8.5, 25);

    /** Likewise of the pose in which a run's centre of k-space was taken, which sets its contrast. */
    private static final Harm CONTRAST_MOVED = new Harm(8.5, 13);

    /** In units of what a still head may show. */
    private static final Harm STRAYING = new Harm(1, 1.8);

    static final String REMEDY = "Pad the head and repeat the scan.";

    public static Remedy<SurveyedScan> measure(Compute compute, SurveyedScan surveyed) {
        return surveyed.pass()
                .<Remedy<SurveyedScan>>map(pass -> new HeadMotion(
                        pass.clock(), pass.moves(), pass.region(), pass.voxelMm(), pass.sensitivity(), pass.flat()))
                .orElse(Remedy.none());
    }

    @Override
    public SurveyedScan applyTo(SurveyedScan surveyed) {
        if (flat || moves.stream().map(RunMotion::path).allMatch(HeadPath::isStill)) {
            return surveyed;
        }
        List<RunMotion> byContrast = IntStream.range(0, clock.contrasts())
                .mapToObj(c -> moves.get(clock.runOf(c).index()))
                .toList();
        return new SurveyedScan(surveyed.scan(), surveyed.pass(), byContrast);
    }

    @Override
    public List<Finding> findings(boolean applied) {
        boolean corrected = applied && !flat;
        List<Finding> findings = new ArrayList<>();
        List<TimedRun> inTime = clock.runs().stream()
                .sorted(Comparator.comparingDouble(TimedRun::startSeconds))
                .toList();
        List<RigidMove> reached = new ArrayList<>();
        RigidMove last = RigidMove.NONE;
        for (TimedRun run : inTime) {
            List<Segment> segments = moves.get(run.index()).path().segments();
            RigidMove start = segments.getFirst().pose();
            // A run with a move in it has a start that is known less well.
            double leastMm = segments.size() > 1 ? moves.get(run.index()).calmMm() : 0;
            RigidMove step = start.after(last.inverse());
            if (!step.isNone() && region.distanceMm(step) > leastMm) {
                reached.add(start.isNone() ? last : start);
            }
            last = segments.getLast().pose();
            for (int s = 1; s < segments.size(); s++) {
                findings.add(within(run, segments.get(s - 1), segments.get(s), corrected));
            }
        }
        double errorMm = moves.stream().mapToDouble(RunMotion::errorMm).max().orElseThrow();
        if (!reached.isEmpty()) {
            findings.addFirst(between(reached, errorMm, corrected));
        } else if (findings.isEmpty() && errorMm > MISPLACED.doubtful() * voxelMm) {
            findings.addFirst(Finding.of(
                            FindingKind.MOTION_UNCHECKED,
                            Severity.NOTE,
                            "The images show too little detail to tell whether the object moved between the flip angles. It was taken to lie still.")
                    .with("errorMm", errorMm));
        }
        inTime.stream()
                .max(Comparator.comparingDouble(this::straying))
                .filter(run -> STRAYING.of(straying(run)) != Severity.NOTE)
                .ifPresent(run -> findings.add(restless(run)));
        return findings;
    }

    private Finding between(List<RigidMove> poses, double errorMm, boolean corrected) {
        Reach reach = Reach.of(poses);
        String seen = "The head moved between the flip angles, by up to " + reach + ". ";
        double mm = poses.stream().mapToDouble(region::distanceMm).max().orElseThrow();
        Finding finding = sized(FindingKind.MOTION_BETWEEN_RUNS, seen, reach, severity(mm, moves, corrected), corrected)
                .with("errorMm", errorMm);
        Severity doubt = MISPLACED.of(errorMm / voxelMm);
        if (!corrected || doubt.compareTo(finding.severity()) <= 0) {
            return finding;
        }
        String detail =
                seen + "The runs could not be aligned surely, so T1 may be wrong at the edges of tissues. " + REMEDY;
        return new Finding(finding.kind(), doubt, detail, true, finding.figures());
    }

    private Finding within(TimedRun run, Segment before, Segment after, boolean corrected) {
        Reach reach = Reach.of(List.of(after.pose()));
        String seen = String.format(
                Locale.ROOT,
                "The head moved during %s, %.0f s into the scan, and then lay %s from where it began. ",
                run.name(),
                after.fromSeconds(),
                reach);
        Severity severity =
                severity(region.distanceMm(after.pose(), before.pose()), List.of(moves.get(run.index())), corrected);
        return sized(FindingKind.MOTION_WITHIN_RUN, seen, reach, severity, corrected)
                .with("timeSeconds", after.fromSeconds());
    }

    /** Of a move of this size, which bears on these runs. */
    private Severity severity(double mm, List<RunMotion> runs, boolean corrected) {
        double centreMm = runs.stream()
                .mapToDouble(run -> region.distanceMm(run.centrePose()))
                .max()
                .orElseThrow();
        return corrected
                ? Collections.max(List.of(FOLLOWED.of(mm), CONTRAST_MOVED.of(sensitivity * centreMm)))
                : MISPLACED.ofUncorrected(mm / voxelMm);
    }

    private Finding sized(FindingKind kind, String seen, Reach reach, Severity severity, boolean corrected) {
        String outcome = !corrected
                ? Harm.whyUncorrected(flat) + ", so the maps are blurred and T1 is wrong at the edges of tissues. "
                        + REMEDY
                : severity == Severity.NOTE
                        ? "It was corrected, and the maps show the head as it lay at the start. Tissue that left the slab has no true T1."
                        : "It was corrected, but so large a move also changes the fields and takes tissue out of the slab. "
                                + REMEDY;
        return new Finding(kind, severity, seen + outcome, corrected, Map.of())
                .with("shiftMm", reach.shiftMm)
                .with("turnDeg", reach.turnDeg);
    }

    private double straying(TimedRun run) {
        RunMotion move = moves.get(run.index());
        return move.calmMm() > 0 ? sensitivity * move.strayMm() / move.calmMm() : 0;
    }

    private Finding restless(TimedRun run) {
        double mm = moves.get(run.index()).strayMm();
        String detail = String.format(
                Locale.ROOT,
                "The head kept moving during the scan, most of all in %s, by %.1f mm or more. That cannot be corrected, so the maps are blurred and have ghosts. %s",
                run.name(),
                mm,
                REMEDY);
        return Finding.of(FindingKind.RESTLESS, STRAYING.of(straying(run)), detail)
                .with("strayMm", mm);
    }

    /** The largest shift and turn among some poses, against the start of the scan, as the charts draw them. */
    private record Reach(double shiftMm, double turnDeg) {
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
