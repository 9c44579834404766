package org.relaxmap.mri.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;

/**
 * Patterns in an order that a sequence can play: one flip angle after another, each in ascending ky and kz of its first
 * echo. Where echoes differ, a shot's lines are chosen close together, so that the blips between them are small.
 */
public final class Schedule {
    private final Protocol protocol;
    private final List<Sampling> samplings;
    private final List<Shot> shots = new ArrayList<>();

    /** Indices from 0, with k = 0 at floor(N / 2). */
    public record Line(int ky, int kz) {}

    /** One repetition: a pulse of the protocol's {@code excitation}, and a line for each of its echoes. */
    public record Shot(int excitation, List<Line> echoes) {}

    public Schedule(Undersampling recipe, int ny, int nz, Protocol protocol) {
        this.protocol = protocol;
        samplings = recipe.samplings(ny, nz, protocol);
        int first = 0;
        for (int flip = 0; flip < protocol.excitations().size(); flip++) {
            int echoes = protocol.excitations().get(flip).echoTimesMs().size();
            addShots(flip, samplings.subList(first, first + echoes));
            first += echoes;
        }
    }

    public Protocol protocol() {
        return protocol;
    }

    /** One for each contrast. */
    public List<Sampling> samplings() {
        return samplings;
    }

    public List<Shot> shots() {
        return List.copyOf(shots);
    }

    /** One repetition time for each shot. Dummy pulses and calibration scans come on top. */
    public double scanSeconds() {
        return samplings.getFirst().count() * secondsPerLine();
    }

    /** The same for every line of the ellipse. */
    public double fullScanSeconds() {
        var plane = new Plane(samplings.getFirst().ny(), samplings.getFirst().nz());
        return plane.where(line -> plane.radius(line) <= 1).cardinality() * secondsPerLine();
    }

    /** The share of the ky-kz rectangle that at least one contrast samples. */
    public double coverage() {
        long lines = samplings.stream()
                .flatMapToInt(s -> Arrays.stream(s.lines()))
                .distinct()
                .count();
        return (double) lines
                / (samplings.getFirst().ny() * samplings.getFirst().nz());
    }

    /** The largest step along one axis from an echo to the next, in lines. */
    public int largestBlip(ToIntFunction<Line> axis) {
        return shots.stream()
                .map(Shot::echoes)
                .flatMapToInt(echoes -> IntStream.range(1, echoes.size())
                        .map(e -> Math.abs(axis.applyAsInt(echoes.get(e)) - axis.applyAsInt(echoes.get(e - 1)))))
                .max()
                .orElse(0);
    }

    private double secondsPerLine() {
        return protocol.excitations().stream()
                        .mapToDouble(Excitation::repetitionTimeMs)
                        .sum()
                / 1e3;
    }

    private void addShots(int flip, List<Sampling> echoes) {
        List<Map<Line, Line>> steps = IntStream.range(1, echoes.size())
                .mapToObj(e -> steps(echoes.get(e - 1), echoes.get(e)))
                .toList();
        for (Line start : linesOf(echoes.getFirst())) {
            List<Line> lines = new ArrayList<>(List.of(start));
            steps.forEach(step -> lines.add(step.getOrDefault(lines.getLast(), lines.getLast())));
            shots.add(new Shot(flip, List.copyOf(lines)));
        }
    }

    /** Where each line of one echo goes in the next. Lines that both have stay where they are. */
    private static Map<Line, Line> steps(Sampling from, Sampling to) {
        Map<Line, Line> steps = new HashMap<>();
        pair(without(from, to), without(to, from), steps);
        return steps;
    }

    /** Halves both sets across their longer side, again and again, until single lines face each other. */
    private static void pair(List<Line> from, List<Line> to, Map<Line, Line> steps) {
        if (from.size() == 1) {
            steps.put(from.getFirst(), to.getFirst());
        } else if (from.size() > 1) {
            Comparator<Line> order =
                    spread(from, Line::ky) + spread(to, Line::ky) >= spread(from, Line::kz) + spread(to, Line::kz)
                            ? Comparator.comparingInt(Line::ky).thenComparingInt(Line::kz)
                            : Comparator.comparingInt(Line::kz).thenComparingInt(Line::ky);
            List<Line> sources = from.stream().sorted(order).toList();
            List<Line> targets = to.stream().sorted(order).toList();
            int half = from.size() / 2;
            pair(sources.subList(0, half), targets.subList(0, half), steps);
            pair(sources.subList(half, from.size()), targets.subList(half, from.size()), steps);
        }
    }

    private static int spread(List<Line> lines, ToIntFunction<Line> axis) {
        IntSummaryStatistics range = lines.stream().mapToInt(axis).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    private static List<Line> without(Sampling sampling, Sampling other) {
        return linesOf(sampling).stream()
                .filter(line -> !other.has(line.ky, line.kz))
                .toList();
    }

    private static List<Line> linesOf(Sampling sampling) {
        return Arrays.stream(sampling.lines())
                .mapToObj(line -> new Line(line / sampling.nz(), line % sampling.nz()))
                .toList();
    }
}
