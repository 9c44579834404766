package org.relaxmap.engine.correction.receiver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Scan;

/**
 * Finds coils that die, change, or change channels between runs. All runs share one set of sensitivities, so such a coil
 * would shade one flip angle alone, which passes for T1. Channels are put back in order, and a faulty coil is left out.
 */
final class CoilFaults {
    private static final int LINES = 32;
    private static final int CENTRAL_SAMPLES = 8;

    private final Scan scan;
    private final List<ReceiverRun> runs;
    private final KSpace kspace;
    private final int coils;
    /** [run][coil]: the channel that holds it. */
    private final int[][] channels;

    private final BitSet leftOut = new BitSet();
    private final List<CoilFault> faults = new ArrayList<>();

    /** @param seen a sentence without its full stop */
    private record CoilFault(FindingKind kind, ReceiverRun run, int[] coils, String seen) {}

    CoilFaults(Scan scan, List<ReceiverRun> runs) {
        this.scan = scan;
        this.runs = runs;
        kspace = scan.middleSlab().kspace();
        coils = kspace.coils();
        channels = new int[runs.size()][];
        Arrays.setAll(channels, _ -> IntStream.range(0, coils).toArray());
        if (coils > 1) {
            compare();
        }
    }

    /** The lines are judged in two halves, which must agree: a spike is in only one. */
    private void compare() {
        List<ContrastLine> shared = ContrastLine.outwards(kspace, 0).stream()
                .limit(4 * LINES)
                .filter(line -> runs.stream()
                        .allMatch(run -> kspace.samplings()
                                .get(run.contrasts().getFirst())
                                .has(line.ky(), line.kz())))
                .limit(Math.min(LINES, kspace.samplings().getFirst().count() / 4))
                .toList();
        boolean sameLines = shared.size() > 1;
        List<List<float[][]>> halves = IntStream.range(0, 2)
                .mapToObj(half -> runs.stream()
                        .map(run -> samples(
                                run,
                                sameLines
                                        ? shared
                                        : ContrastLine.outwards(
                                                kspace, run.contrasts().getFirst()),
                                half))
                        .toList())
                .toList();
        List<float[][]> first = halves.getFirst();
        // The run most like the others, or the earliest of two.
        double[] misfits = first.stream()
                .mapToDouble(one -> first.stream()
                        .mapToDouble(other -> new CoilMatch(one, other).totalMisfit())
                        .sum())
                .toArray();
        int reference = IntStream.range(0, runs.size())
                .reduce((a, b) -> misfits[b] < 0.9 * misfits[a] ? b : a)
                .orElseThrow();
        for (int run = 0; run < runs.size(); run++) {
            if (run != reference) {
                var one = new CoilMatch(first.get(reference), first.get(run));
                var other = new CoilMatch(
                        halves.getLast().get(reference), halves.getLast().get(run));
                int[] order = sameLines ? one.channels() : channels[run];
                if (sameLines && Arrays.equals(order, other.channels())) {
                    channels[run] = order;
                    add(
                            FindingKind.COIL_ORDER,
                            run,
                            IntStream.range(0, coils).filter(coil -> order[coil] != coil),
                            "changed places");
                }
                add(
                        FindingKind.COIL_DEAD,
                        run,
                        IntStream.concat(one.dead(channels[run]), other.dead(channels[run]))
                                .distinct()
                                .sorted(),
                        "had no signal");
                int[] back = inverse(channels[run]);
                add(
                        FindingKind.COIL_DEAD,
                        reference,
                        new CoilMatch(first.get(run), first.get(reference))
                                .dead(back)
                                .map(channel -> back[channel]),
                        "had no signal");
                List<Integer> again = other.changed(channels[run]).boxed().toList();
                add(
                        FindingKind.COIL_CHANGED,
                        run,
                        one.changed(channels[run]).filter(coil -> sameLines && again.contains(coil)),
                        "changed in place, gain or phase");
            }
        }
        for (int run = 0; run < runs.size(); run++) {
            add(FindingKind.COIL_DEAD, run, silentAtEnd(run, first.get(run)), "fell silent part-way");
        }
    }

    private static int[] inverse(int[] order) {
        int[] inverse = new int[order.length];
        IntStream.range(0, order.length).forEach(i -> inverse[order[i]] = i);
        return inverse;
    }

    private void add(FindingKind kind, int run, IntStream found, String what) {
        int[] fresh = found.filter(this::isKept).toArray();
        if (fresh.length > 0) {
            String numbers = Arrays.stream(fresh)
                    .mapToObj(coil -> String.valueOf(coil + 1))
                    .collect(Collectors.joining(", "));
            faults.add(new CoilFault(
                    kind,
                    runs.get(run),
                    fresh,
                    "The coil" + (fresh.length > 1 ? "s in channels " : " in channel ") + numbers + " (counted from 1) "
                            + what + " in " + runs.get(run).name()));
            if (kind != FindingKind.COIL_ORDER) {
                Arrays.stream(fresh).forEach(leftOut::set);
            }
        }
    }

    /** [coil][sample][real, imaginary], around the echo on every second of some lines. */
    private float[][] samples(ReceiverRun run, List<ContrastLine> lines, int half) {
        int nx = kspace.shape().nx();
        int width = Math.min(nx, 2 * CENTRAL_SAMPLES);
        int count = (Math.min(LINES, lines.size()) + 1 - half) / 2;
        float[][] samples = new float[coils][2 * width * count];
        float[] line = kspace.newLine();
        for (int i = 0; i < count; i++) {
            kspace.read(
                    run.contrasts().getFirst(),
                    lines.get(2 * i + half).ky(),
                    lines.get(2 * i + half).kz(),
                    line);
            for (int coil = 0; coil < coils; coil++) {
                System.arraycopy(line, 2 * (coil * nx + nx / 2 - width / 2), samples[coil], 2 * width * i, 2 * width);
            }
        }
        return samples;
    }

    /** The coils that give zeros in a run's last line, though not at its centre. */
    private IntStream silentAtEnd(int run, float[][] centre) {
        int contrast = runs.get(run).contrasts().getFirst();
        int nx = kspace.shape().nx();
        int nz = kspace.shape().nz();
        float[] line = kspace.newLine();
        Arrays.stream(kspace.samplings().get(contrast).lines())
                .reduce((a, b) ->
                        kspace.timeSeconds(contrast, b / nz, b % nz) < kspace.timeSeconds(contrast, a / nz, a % nz)
                                ? a
                                : b)
                .ifPresent(last -> kspace.read(contrast, last / nz, last % nz, line));
        return isZero(line, 0, line.length)
                ? IntStream.empty()
                : IntStream.range(0, coils).filter(coil -> {
                    int channel = channels[run][coil];
                    return isZero(line, 2 * channel * nx, 2 * nx)
                            && !isZero(centre[channel], 0, centre[channel].length);
                });
    }

    private static boolean isZero(float[] values, int from, int count) {
        return IntStream.range(from, from + count).allMatch(i -> values[i] == 0);
    }

    boolean isKept(int coil) {
        return !leftOut.get(coil);
    }

    List<Finding> findings(boolean correct) {
        boolean done = correct && leftOut.cardinality() < coils;
        boolean unsure =
                4 * leftOut.cardinality() > coils || (scan.slabs().getFirst().reference() != null && isReordered());
        return faults.stream()
                .map(fault -> {
                    String action = !done
                            ? "That was not corrected, so the maps are wrong nearby."
                            : fault.kind == FindingKind.COIL_ORDER
                                    ? "Their order was restored."
                                    : "That leaves " + (coils - leftOut.cardinality()) + " of " + coils
                                            + " coils, which alone were used, in every run.";
                    return new Finding(
                                    fault.kind,
                                    done && !unsure ? Severity.CAUTION : Severity.DOUBTFUL,
                                    fault.seen + ". " + action
                                            + " Check the coil and its plug, and keep the same coils selected for all runs.",
                                    done,
                                    Map.of())
                            .with("run", fault.run.number())
                            .with("coils", fault.coils.length)
                            .with("firstChannel", fault.coils[0] + 1);
                })
                .toList();
    }

    private boolean isReordered() {
        return faults.stream().anyMatch(fault -> fault.kind == FindingKind.COIL_ORDER);
    }

    /** The scan itself if no coil is at fault. */
    Scan repaired() {
        if (faults.isEmpty() || leftOut.cardinality() == coils) {
            return scan;
        }
        int[] places = ReceiverRun.places(runs);
        int[] inOrder = IntStream.range(0, coils).toArray();
        EditedKSpace.Edit ofImages = (contrast, _, _, samples) -> repair(samples, channels[places[contrast]]);
        EditedKSpace.Edit ofReference = (_, _, _, samples) -> repair(samples, inOrder);
        // The scan's estimate may be a mixture of the orders.
        NoiseCovariance noise = IntStream.range(0, runs.size())
                .filter(_ -> isReordered())
                .mapToObj(this::ownNoise)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(repaired(scan.noise(), inOrder));
        return EditedKSpace.inScan(scan, ofImages)
                .withSlabs(slab -> slab.withReference(lines -> new EditedKSpace(lines, ofReference)))
                .withNoise(noise);
    }

    private void repair(float[] samples, int[] order) {
        int values = 2 * kspace.shape().nx();
        float[] stored = IntStream.range(0, coils).allMatch(coil -> order[coil] == coil) ? samples : samples.clone();
        for (int coil = 0; coil < coils; coil++) {
            if (leftOut.get(coil)) {
                Arrays.fill(samples, coil * values, (coil + 1) * values, 0);
            } else if (order[coil] != coil) {
                System.arraycopy(stored, order[coil] * values, samples, coil * values, values);
            }
        }
    }

    /** From a run's own noise records, for the repaired scan. */
    @Nullable
    NoiseCovariance ownNoise(int run) {
        return repaired(runs.get(run).setting().noise(), channels[run]);
    }

    /** A coil that is left out shares no noise with the others, or whitening would mix theirs wrongly. */
    private @Nullable NoiseCovariance repaired(@Nullable NoiseCovariance noise, int[] order) {
        if (noise == null || faults.isEmpty()) {
            return noise;
        }
        double[] values = new double[noise.values().length];
        for (int row = 0; row < coils; row++) {
            for (int column = 0; column < coils; column++) {
                if (row == column || (isKept(row) && isKept(column))) {
                    System.arraycopy(
                            noise.values(),
                            2 * (order[row] * coils + order[column]),
                            values,
                            2 * (row * coils + column),
                            2);
                }
            }
        }
        return new NoiseCovariance(coils, values, noise.samples());
    }
}
