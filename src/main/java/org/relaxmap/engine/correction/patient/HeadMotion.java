package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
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
public record HeadMotion(ScanClock clock, List<RunMotion> moves, HeadRegion region, double voxelMm, boolean flat)
        implements Remedy<SurveyedScan> {
    /** In voxels. Runs that lie a voxel apart add about a quarter to the relative error of T1. */
    private static final Harm MISPLACED = new Harm(0.1, 0.7);

    /** Of a move that was corrected, in mm. The coils, the fields and the slab's edges have not moved with the head. */
    private static final Harm FOLLOWED = new Harm(8.5, 25);

    /** In units of what a still head may show. */
    private static final Harm STRAYING = new Harm(1, 3);

    static final String REMEDY = "Pad the head and repeat the scan.";

    public static Remedy<SurveyedScan> measure(Compute compute, SurveyedScan surveyed) {
        return surveyed.pass()
                .<Remedy<SurveyedScan>>map(
                        pass -> new HeadMotion(pass.clock(), pass.moves(), pass.region(), pass.voxelMm(), pass.flat()))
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
        RigidMove furthest = RigidMove.NONE;
        RigidMove last = RigidMove.NONE;
        for (TimedRun run : inTime) {
            List<Segment> segments = moves.get(run.index()).path().segments();
            RigidMove start = segments.getFirst().pose();
            // A run with a move in it has a start that is known less well.
            double leastMm = segments.size() > 1 ? moves.get(run.index()).calmMm() : 0;
            RigidMove step = start.after(last.inverse());
            if (!step.isNone() && region.distanceMm(step) > leastMm) {
                RigidMove move = start.isNone() ? last : start;
                furthest = region.distanceMm(move) > region.distanceMm(furthest) ? move : furthest;
            }
            last = segments.getLast().pose();
            for (int s = 1; s < segments.size(); s++) {
                findings.add(within(run, segments.get(s - 1), segments.get(s), corrected));
            }
        }
        double errorMm = moves.stream().mapToDouble(RunMotion::errorMm).max().orElseThrow();
        if (!furthest.isNone()) {
            findings.addFirst(between(furthest, errorMm, corrected));
        } else if (errorMm > MISPLACED.doubtful() * voxelMm) {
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

    private Finding between(RigidMove move, double errorMm, boolean corrected) {
        String seen = "The head moved between the flip angles, by up to " + size(move) + ". ";
        Finding finding =
                sized(FindingKind.MOTION_BETWEEN_RUNS, seen, move, corrected).with("errorMm", errorMm);
        Severity doubt = MISPLACED.of(errorMm / voxelMm);
        if (!corrected || doubt.compareTo(finding.severity()) <= 0) {
            return finding;
        }
        String detail =
                seen + "The runs could not be aligned surely, so T1 may be wrong at the edges of tissues. " + REMEDY;
        return new Finding(finding.kind(), doubt, detail, true, finding.figures());
    }

    private Finding within(TimedRun run, Segment before, Segment after, boolean corrected) {
        RigidMove move = after.pose().after(before.pose().inverse());
        String seen = String.format(
                Locale.ROOT,
                "The head moved by %s during %s, %.0f s into the scan. ",
                size(move),
                run.name(),
                after.fromSeconds());
        return sized(FindingKind.MOTION_WITHIN_RUN, seen, move, corrected).with("timeSeconds", after.fromSeconds());
    }

    private Finding sized(FindingKind kind, String seen, RigidMove move, boolean corrected) {
        double mm = region.distanceMm(move);
        Severity severity = corrected ? FOLLOWED.of(mm) : MISPLACED.ofUncorrected(mm / voxelMm);
        String outcome = !corrected
                ? Harm.whyUncorrected(flat) + ", so the maps are blurred and T1 is wrong at the edges of tissues. "
                        + REMEDY
                : severity == Severity.NOTE
                        ? "It was corrected, and the maps show the head as it lay at the start. Tissue that left the slab has no true T1."
                        : "It was corrected, but so large a move also changes the fields and takes tissue out of the slab. "
                                + REMEDY;
        return new Finding(kind, severity, seen + outcome, corrected, Map.of())
                .with("shiftMm", move.shiftMm().getNorm())
                .with("turnDeg", move.turnDeg());
    }

    private double straying(TimedRun run) {
        RunMotion move = moves.get(run.index());
        return move.calmMm() > 0 ? move.strayMm() / move.calmMm() : 0;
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

    private static String size(RigidMove move) {
        return String.format(Locale.ROOT, "%.1f mm and %.1f°", move.shiftMm().getNorm(), move.turnDeg());
    }
}
