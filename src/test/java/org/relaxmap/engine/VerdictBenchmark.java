package org.relaxmap.engine;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/**
 * Sets each verdict beside the true harm: the error of T1 or R2*, whichever grew more, over that of the still twin. Its
 * arguments are a method, and patterns for the names of the scans and of the mishaps to try.
 */
final class VerdictBenchmark {
    private static final double HARMED = 1.5;
    private static final double RUINED = 3;
    private static final Scenario HEAD = Scenario.of(new Shape(64, 60, 36), 12).withSnr(35);

    private record Outcome(String mishap, double harm, Verdict verdict) {
        boolean isMisjudged() {
            return switch (verdict) {
                case GOOD -> harm >= HARMED;
                case DOUBTFUL -> harm >= RUINED || mishap.equals("none");
                case UNUSABLE -> mishap.equals("none");
            };
        }
    }

    private VerdictBenchmark() {}

    private static Scenario scan(long seed, Density pattern, Scheme scheme, double rate, LineOrder order) {
        return HEAD.withSeed(seed)
                .withUndersampling(new Undersampling(pattern, scheme, rate, 14, seed))
                .withMishaps(Mishaps.NONE.withOrder(order));
    }

    private static Map<String, Scenario> scans() {
        Map<String, Scenario> scans = new LinkedHashMap<>();
        scans.put("usual", scan(11, Density.VARIABLE, Scheme.U2, 0.3, LineOrder.LINEAR));
        scans.put(
                "random-order",
                scan(12, Density.POISSON_DISK, Scheme.U1, 0.3, LineOrder.RANDOM).withOblique(true));
        scans.put(
                "noisy",
                scan(13, Density.POISSON_DISK, Scheme.U4, 0.35, LineOrder.CENTRE_OUT)
                        .withSnr(12));
        scans.put(
                "two-angles",
                scan(14, Density.VARIABLE, Scheme.U3, 0.35, LineOrder.LINEAR)
                        .withProtocol(Protocol.of(List.of(6.0, 21.0), 25, List.of(2.3, 4.6, 6.9, 9.2, 11.5, 13.8))));
        scans.put(
                "clean",
                scan(15, Density.POISSON_DISK, Scheme.U2, 0.6, LineOrder.LINEAR).withSnr(80));
        return scans;
    }

    private static Map<String, UnaryOperator<Mishaps>> mishaps() {
        Map<String, UnaryOperator<Mishaps>> mishaps = new LinkedHashMap<>();
        for (double size : new double[] {0.3, 2, 5, 9, 15}) {
            mishaps.put("motion " + size, m -> m.withMotion(size, 0.8 * size));
        }
        for (double size : new double[] {0.7, 2, 6}) {
            mishaps.put("nod " + size, m -> m.withNod(size, size));
        }
        for (double size : new double[] {0.2, 0.5, 1, 3}) {
            mishaps.put("restless " + size, m -> m.withRestlessness(size, size));
        }
        for (double hz : new double[] {1.5, 4, 10}) {
            mishaps.put("breathing " + hz, m -> m.withBreathing(hz));
        }
        for (double hz : new double[] {5, 20}) {
            mishaps.put("drift " + hz, m -> m.withDrift(hz));
        }
        mishaps.put("spikes 10", m -> m.withSpikes(10));
        mishaps.put("together", m -> m.withMotion(2, 2).withBreathing(1.5).withSpikes(10));
        return mishaps;
    }

    public static void main(String[] args) {
        Method method = Method.valueOf(args[0]);
        List<Outcome> outcomes = new ArrayList<>();
        scans().forEach((name, still) -> {
            if (args.length > 1 && !name.matches(args[1])) {
                return;
            }
            var twin = new Simulation(still);
            Reconstruction sound = Scans.run(twin, method);
            Map<MapKind, Double> least = Scans.errors(sound, twin);
            outcomes.add(report(name, "none", sound, least, least));
            mishaps().forEach((mishap, befall) -> {
                if (args.length <= 2 || mishap.matches(args[2])) {
                    var simulation = new Simulation(still.withMishaps(befall.apply(still.mishaps())));
                    Reconstruction result = Scans.run(simulation, method);
                    outcomes.add(report(name, mishap, result, Scans.errors(result, simulation), least));
                }
            });
        });
        System.out.printf("%n| Error over the still twin's | good | doubtful | unusable |%n|---|---|---|---|%n");
        row("no mishap", outcomes.stream().filter(o -> o.mishap.equals("none")).toList());
        double[] edges = {0, 1.2, HARMED, RUINED, Double.POSITIVE_INFINITY};
        for (int i = 1; i < edges.length; i++) {
            double from = edges[i - 1];
            double to = edges[i];
            row(
                    from + " to " + to,
                    outcomes.stream()
                            .filter(o -> !o.mishap.equals("none") && o.harm > from && o.harm <= to)
                            .toList());
        }
        boolean wrong = outcomes.stream().anyMatch(Outcome::isMisjudged);
        System.exit(wrong ? 1 : 0);
    }

    private static Outcome report(
            String scan,
            String mishap,
            Reconstruction result,
            Map<MapKind, Double> errors,
            Map<MapKind, Double> least) {
        double harm = Math.max(
                errors.get(MapKind.T1) / least.get(MapKind.T1), errors.get(MapKind.R2STAR) / least.get(MapKind.R2STAR));
        System.out.printf(
                "%-13s %-14s T1 %.3f, R2* %.3f, %5.2f times: %-9s %s%n",
                scan,
                mishap,
                errors.get(MapKind.T1),
                errors.get(MapKind.R2STAR),
                harm,
                result.verdict().id(),
                result.findings().stream()
                        .filter(finding -> finding.warns() || finding.corrected())
                        .map(VerdictBenchmark::sized)
                        .collect(joining(", ")));
        return new Outcome(mishap, harm, result.verdict());
    }

    private static String sized(Finding finding) {
        return finding.figures().entrySet().stream()
                .map(figure -> "%s %.2f".formatted(figure.getKey(), figure.getValue()))
                .collect(joining(" ", finding.id() + " (" + finding.severity().id() + " ", ")"));
    }

    private static void row(String name, List<Outcome> outcomes) {
        System.out.print("| " + name + " |");
        for (Verdict verdict : Verdict.values()) {
            System.out.print(
                    " " + outcomes.stream().filter(o -> o.verdict == verdict).count() + " |");
        }
        System.out.println();
    }
}
