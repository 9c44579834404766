package org.relaxmap.engine.correction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.HeadPath.Stay;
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

    /** One for each stay. */
    private final List<LineMatch> matches;

    /** The step that would best explain a stay as two, from the line {@code at} on. */
    private record Parting(int stay, int at, double gain, double distanceMm) {}

    private record Settled(RigidMove pose, LineMatch match) {}

    MovesWithinRun(Survey survey, int contrast, ComplexArray template, HeadRegion region, HeadPath path) {
        this.survey = survey;
        this.contrast = contrast;
        this.template = template;
        this.region = region;
        this.path = path;
        bounds = path.bounds(survey.clock(), contrast);
        matches = path.stays().stream()
                .map(stay -> new LineMatch(survey, contrast, template, stay.pose()))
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

    /** The edges of about {@code count} spans of the run that lie within a stay. */
    private int[] edges(int stay, int count) {
        int length = bounds[stay + 1] - bounds[stay];
        int spans = Math.max(1, length * count / lines());
        return IntStream.rangeClosed(0, spans)
                .map(i -> bounds[stay] + i * length / spans)
                .toArray();
    }

    /** How far the head strayed from its path, as a root mean square over time, less what the noise explains. */
    double strayMm() {
        double sum = 0;
        for (int stay = 0; stay < matches.size(); stay++) {
            RigidMove mean = RigidMove.of(matches.get(stay)
                    .equations(between(bounds[stay], bounds[stay + 1]))
                    .step());
            int[] edges = edges(stay, SPANS);
            for (int i = 1; i < edges.length; i++) {
                PoseEquations span = matches.get(stay).equations(between(edges[i - 1], edges[i]));
                double squared = Math.pow(region.distanceMm(RigidMove.of(span.step()), mean), 2)
                        - Math.pow(region.spreadMm(span.inverse()), 2);
                sum += squared * (edges[i] - edges[i - 1]) / lines();
            }
        }
        return Math.sqrt(Math.max(0, sum));
    }

    private Optional<Parting> bestParting() {
        Parting best = null;
        for (int stay = 0; stay < matches.size(); stay++) {
            LineMatch match = matches.get(stay);
            PoseEquations whole = match.equations(between(bounds[stay], bounds[stay + 1]));
            PoseEquations before = PoseEquations.zeros();
            int[] edges = edges(stay, 2 * SPANS);
            for (int i = 1; i < edges.length - 1; i++) {
                before.add(1, match.equations(between(edges[i - 1], edges[i])));
                PoseEquations after = PoseEquations.zeros();
                after.add(1, whole);
                after.add(-1, before);
                double gain = before.gain() + after.gain() - whole.gain();
                if (best == null || gain > best.gain) {
                    best = new Parting(
                            stay,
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
        return bestParting()
                .filter(parting -> parting.distanceMm > leastMm)
                .flatMap(parting -> parted(parting, leastMm));
    }

    private Optional<HeadPath> parted(Parting parting, double leastMm) {
        int from = bounds[parting.stay];
        int to = bounds[parting.stay + 1];
        var start = new Settled(path.stays().get(parting.stay).pose(), matches.get(parting.stay));
        Settled before = settle(shifted(start, between(from, parting.at)), between(from, parting.at));
        Settled after = settle(shifted(start, between(parting.at, to)), between(parting.at, to));
        int at = turningPoint(before.match, after.match, from, to);
        before = settle(before, between(from, at));
        after = settle(after, between(at, to));
        at = turningPoint(before.match, after.match, from, to);
        if (Math.min(at - from, to - at) < MIN_LINES || region.distanceMm(before.pose, after.pose) < leastMm) {
            return Optional.empty();
        }
        List<Stay> stays = new ArrayList<>(path.stays());
        stays.set(parting.stay, new Stay(stays.get(parting.stay).fromSeconds(), before.pose));
        stays.add(parting.stay + 1, new Stay(secondsOf(at), after.pose));
        return Optional.of(new HeadPath(stays));
    }

    /** The same stays, with their poses and times fitted anew. */
    HeadPath refined() {
        List<Settled> settled = IntStream.range(0, matches.size())
                .mapToObj(s -> settle(
                        new Settled(path.stays().get(s).pose(), matches.get(s)), between(bounds[s], bounds[s + 1])))
                .toList();
        List<Stay> stays = new ArrayList<>(List.of(new Stay(0, settled.getFirst().pose)));
        int from = 0;
        for (int s = 1; s < settled.size(); s++) {
            from = Math.clamp(
                    turningPoint(settled.get(s - 1).match, settled.get(s).match, from, bounds[s + 1]),
                    from + 1,
                    bounds[s + 1] - 1);
            stays.add(new Stay(secondsOf(from), settled.get(s).pose));
        }
        return new HeadPath(stays);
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
            lead += earlier.likeness(line) - later.likeness(line);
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
            now = at(now.pose.after(step));
        }
        return now;
    }
}
