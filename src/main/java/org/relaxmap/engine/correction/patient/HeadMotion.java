package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.correction.patient.MoveFindings.Reach;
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
    /** In units of what a still head may show. */
    static final Harm STRAYING = new Harm(1, 1.8);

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
                findings.add(within(run, segments.get(s - 1), segments.get(s), applied));
            }
        }
        double errorMm = moves.stream().mapToDouble(RunMotion::errorMm).max().orElseThrow();
        if (!reached.isEmpty()) {
            findings.addFirst(wording()
                    .between(reached, moves.stream().map(RunMotion::centrePose).toList(), errorMm, applied));
        } else if (findings.isEmpty()) {
            wording().unchecked(errorMm).ifPresent(findings::add);
        }
        inTime.stream()
                .max(Comparator.comparingDouble(this::straying))
                .filter(run -> STRAYING.of(straying(run)) != Severity.NOTE)
                .ifPresent(run -> findings.add(restless(run)));
        return findings;
    }

    private MoveFindings wording() {
        return new MoveFindings(region, voxelMm, sensitivity, flat, "at the start");
    }

    private Finding within(TimedRun run, Segment before, Segment after, boolean applied) {
        Reach reach = Reach.of(List.of(after.pose()));
        String seen = String.format(
                Locale.ROOT,
                "The head moved during %s, %.0f s into the scan, and then lay %s from where it began. ",
                run.name(),
                after.fromSeconds(),
                reach);
        double mm = region.distanceMm(after.pose(), before.pose());
        List<RigidMove> centre = List.of(moves.get(run.index()).centrePose());
        return wording()
                .sized(FindingKind.MOTION_WITHIN_RUN, seen, reach, mm, centre, applied)
                .with("timeSeconds", after.fromSeconds());
    }

    private double straying(TimedRun run) {
        return moves.get(run.index()).straying(sensitivity);
    }

    private Finding restless(TimedRun run) {
        double mm = moves.get(run.index()).strayMm();
        String detail = String.format(
                Locale.ROOT,
                "The head kept moving during the scan, most of all in %s, by %.1f mm or more. That cannot be corrected, so the maps are blurred and have ghosts. %s",
                run.name(),
                mm,
                MoveFindings.REMEDY);
        return Finding.of(FindingKind.RESTLESS, STRAYING.of(straying(run)), detail)
                .with("strayMm", mm);
    }
}
