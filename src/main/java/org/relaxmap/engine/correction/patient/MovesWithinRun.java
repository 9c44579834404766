package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.HeadPath.Segment;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.LineMatch;
import org.relaxmap.engine.survey.PoseEquations;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;

/** Compares the lines of a run's first echo, in the order of time, with a template, to find when and how the head moved. */
final class MovesWithinRun {
    /** A run is judged in this many spans of time, and searched for a move in twice as many. */
    private static final int SPANS = 8;

    private static final int MIN_LINES = 6;
    private static final int MAX_STEPS = 7;
    private static final double SETTLED_MM = 0.04;

    private final Survey survey;
    private final int contrast;
    private final ComplexArray template;
    private final HeadRegion region;
    private final HeadPath path;
    private final int[] bounds;

    /** One for each segment. */
    private final List<LineMatch> matches;

    /** The step that would best explain a segment as two, from the line {@code at} on. */
    private record Split(int segment, int at, double gain, double distanceMm) {}

    private record Settled(RigidMove pose, LineMatch match) {}

    MovesWithinRun(Survey survey, int contrast, ComplexArray template, HeadRegion region, HeadPath path) {
        this.survey = survey;
        this.contrast = contrast;
        this.template = template;
        this.region = region;
        this.path = path;
        bounds = path.bounds(survey.clock(), contrast);
        matches = path.segments().stream()
                .map(segment -> new LineMatch(survey, contrast, template, segment.pose()))
                .toList();
    }

    static boolean canJudge(Survey survey, int contrast) {
        return survey.clock().timed() && survey.clock().lines(contrast).length >= SPANS * MIN_LINES;
    }

    private int lines() {
        return bounds[bounds.length - 1];
    }

    private static IntPredicate between(int from, int to) {
        return line -> line >= from && line < to;
    }

    /** The edges of about {@code count} spans of the run that lie within a segment. */
    private int[] edges(int segment, int count) {
        int length = bounds[segment + 1] - bounds[segment];
        int spans = Math.max(1, length * count / lines());
        return IntStream.rangeClosed(0, spans)
                .map(i -> bounds[segment] + i * length / spans)
                .toArray();
    }

    /** How far the head strayed from its path, as a root mean square over time, less what the noise explains. */
    double strayMm() {
        double sum = 0;
        for (int segment = 0; segment < matches.size(); segment++) {
            RigidMove mean = RigidMove.of(matches.get(segment)
                    .equations(between(bounds[segment], bounds[segment + 1]))
                    .step());
            int[] edges = edges(segment, SPANS);
            for (int i = 1; i < edges.length; i++) {
                PoseEquations span = matches.get(segment).equations(between(edges[i - 1], edges[i]));
                double squared = Math.pow(region.distanceMm(RigidMove.of(span.step()), mean), 2)
                        - Math.pow(region.spreadMm(span.inverse()), 2);
                sum += squared * (edges[i] - edges[i - 1]) / lines();
            }
        }
        return Math.sqrt(Math.max(0, sum));
    }

    private Optional<Split> bestSplit() {
        Split best = null;
        for (int segment = 0; segment < matches.size(); segment++) {
            LineMatch match = matches.get(segment);
            PoseEquations whole = match.equations(between(bounds[segment], bounds[segment + 1]));
            PoseEquations before = PoseEquations.zeros();
            int[] edges = edges(segment, 2 * SPANS);
            for (int i = 1; i < edges.length - 1; i++) {
                before.add(1, match.equations(between(edges[i - 1], edges[i])));
                PoseEquations after = PoseEquations.zeros();
                after.add(1, whole);
                after.add(-1, before);
                double gain = before.gain() + after.gain() - whole.gain();
                if (best == null || gain > best.gain) {
                    best = new Split(
                            segment,
                            edges[i],
                            gain,
                            region.distanceMm(RigidMove.of(before.step()), RigidMove.of(after.step())));
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** The path with one more lasting move, if the lines suggest one of at least this size. */
    Optional<HeadPath> withAnotherMove(double leastMm) {
        return bestSplit().filter(split -> split.distanceMm > leastMm).flatMap(split -> splitAt(split, leastMm));
    }

    private Optional<HeadPath> splitAt(Split split, double leastMm) {
        int from = bounds[split.segment];
        int to = bounds[split.segment + 1];
        var start = new Settled(path.segments().get(split.segment).pose(), matches.get(split.segment));
        Settled before = settle(shifted(start, between(from, split.at)), between(from, split.at));
        Settled after = settle(shifted(start, between(split.at, to)), between(split.at, to));
        int at = turningPoint(before.match, after.match, from, to);
        before = settle(before, between(from, at));
        after = settle(after, between(at, to));
        at = turningPoint(before.match, after.match, from, to);
        if (Math.min(at - from, to - at) < MIN_LINES || region.distanceMm(before.pose, after.pose) < leastMm) {
            return Optional.empty();
        }
        List<Segment> segments = new ArrayList<>(path.segments());
        segments.set(split.segment, new Segment(segments.get(split.segment).fromSeconds(), before.pose));
        segments.add(split.segment + 1, new Segment(secondsOf(at), after.pose));
        return Optional.of(new HeadPath(segments));
    }

    /** The same segments, with their poses and times fitted anew. */
    HeadPath refined() {
        List<Settled> settled = IntStream.range(0, matches.size())
                .mapToObj(s -> settle(
                        new Settled(path.segments().get(s).pose(), matches.get(s)), between(bounds[s], bounds[s + 1])))
                .toList();
        List<Segment> segments = new ArrayList<>(List.of(new Segment(0, settled.getFirst().pose)));
        int from = 0;
        for (int s = 1; s < settled.size(); s++) {
            from = Math.clamp(
                    turningPoint(settled.get(s - 1).match, settled.get(s).match, from, bounds[s + 1]),
                    from + 1,
                    bounds[s + 1] - 1);
            segments.add(new Segment(secondsOf(from), settled.get(s).pose));
        }
        return new HeadPath(segments);
    }

    private double secondsOf(int line) {
        return survey.clock().seconds(contrast)[line];
    }

    /** The first line that is better taken as of the later pose. */
    private static int turningPoint(LineMatch earlier, LineMatch later, int from, int to) {
        int best = from;
        double lead = 0;
        double most = 0;
        for (int line = from; line < to; line++) {
            lead += earlier.logLikelihood(line) - later.logLikelihood(line);
            if (lead > most) {
                most = lead;
                best = line + 1;
            }
        }
        return best;
    }

    private Settled at(RigidMove pose) {
        return new Settled(pose, new LineMatch(survey, contrast, template, pose));
    }

    private Settled shifted(Settled start, IntPredicate chosen) {
        RigidMove shift = start.match.bestShift(chosen);
        return shift.isNone() ? start : at(shift.after(start.pose));
    }

    private Settled settle(Settled start, IntPredicate chosen) {
        Settled now = start;
        for (int i = 0; i < MAX_STEPS; i++) {
            RigidMove step = RigidMove.of(now.match.equations(chosen).step());
            if (region.distanceMm(step) < SETTLED_MM) {
                break;
            }
            now = at(step.after(now.pose));
        }
        return now;
    }
}
