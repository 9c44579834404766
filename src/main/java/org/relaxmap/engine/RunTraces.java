package org.relaxmap.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.engine.correction.FrequencySwing;
import org.relaxmap.engine.correction.RunMotion;
import org.relaxmap.engine.quality.Residuals;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Vec3;

/** Samples what the survey measured, for the report. */
final class RunTraces {
    /** Enough for a breath to show as a wave. */
    private static final double STEP_SECONDS = 0.4;

    private static final int MAX_POINTS = 400;

    private RunTraces() {}

    static List<RunTrace> of(ScanClock clock, List<RunMotion> moves, List<FrequencySwing> swings, Residuals residuals) {
        boolean placed = moves.size() > 1 && moves.stream().allMatch(move -> Double.isFinite(move.errorMm()));
        return clock.runs().stream()
                .map(run -> {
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
                            seconds.stream().map(swings.get(run.index())::hzAt).toList(),
                            seconds.stream()
                                    .map(time -> residuals.at(run, time))
                                    .toList());
                })
                .toList();
    }

    private static List<HeadPose> poses(TimedRun run, HeadPath path) {
        return path.stays().stream()
                .map(stay -> {
                    double[] p = stay.pose().parameters();
                    return new HeadPose(
                            Math.max(run.startSeconds(), stay.fromSeconds()),
                            new Vec3(p[0], p[1], p[2]),
                            new Vec3(p[3], p[4], p[5]).times(180 / Math.PI));
                })
                .toList();
    }
}
