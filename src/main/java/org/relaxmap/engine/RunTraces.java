package org.relaxmap.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.engine.correction.patient.RunMotion;
import org.relaxmap.engine.correction.patient.SurveyPass;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Vec3;

/** Samples what the survey measured, for the report. */
final class RunTraces {
    /** Enough for a breath to show as a wave. */
    private static final double STEP_SECONDS = 0.4;

    private static final int MAX_POINTS = 400;

    private RunTraces() {}

    static List<RunTrace> of(SurveyPass pass) {
        return pass.clock().runs().stream().map(run -> of(pass, run)).toList();
    }

    private static RunTrace of(SurveyPass pass, TimedRun run) {
        List<RunMotion> moves = pass.moves();
        boolean placed = moves.size() > 1
                && (moves.stream().allMatch(move -> Double.isFinite(move.errorMm()))
                        || !moves.stream().allMatch(move -> move.path().isStill()));
        double span = run.endSeconds() - run.startSeconds();
        int points = (int) Math.min(MAX_POINTS, span / STEP_SECONDS);
        List<Double> seconds = IntStream.range(0, points)
                .mapToObj(i -> run.startSeconds() + (i + 0.5) * span / points)
                .toList();
        return new RunTrace(
                run.index(),
                run.startSeconds(),
                run.endSeconds(),
                placed ? poses(run, moves.get(run.index()).path()) : List.of(),
                seconds,
                seconds.stream()
                        .map(pass.breathing().swings().get(run.index())::hzAt)
                        .toList(),
                seconds.stream().map(time -> pass.residuals().at(run, time)).toList());
    }

    private static List<HeadPose> poses(TimedRun run, HeadPath path) {
        return path.segments().stream()
                .map(segment -> {
                    double[] p = segment.pose().parameters();
                    return new HeadPose(
                            Math.max(run.startSeconds(), segment.fromSeconds()),
                            new Vec3(p[0], p[1], p[2]),
                            new Vec3(p[3], p[4], p[5]).times(180 / Math.PI));
                })
                .toList();
    }
}
