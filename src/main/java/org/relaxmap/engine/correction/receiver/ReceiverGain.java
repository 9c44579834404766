package org.relaxmap.engine.correction.receiver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Scan;

/**
 * Brings runs that were received at different gains to one scale. A gain passes for T1, and only the noise shows it: that
 * of each run's own noise records, and that in its lines.
 */
public final class ReceiverGain implements Remedy<Scan> {
    /** A coil's noise drifts with its load by less than this share, and a receiver's steps are larger. */
    private static final double MIN_STEP = 0.02;

    /** Standard errors. */
    private static final double SIGNIFICANT = 4;

    /** T1 is off by twice a gain's error. */
    private static final double MAX_ERROR = 0.02;

    private static final int MAX_SLICES = 4;
    private static final double DECIBELS = 20 / Math.log(10);

    private final List<ReceiverRun> runs;
    private final CoilFaults coils;
    private final Scan repaired;
    /** For each slice that was measured, the level of each run. */
    private final List<List<LogLevel>> inLines;

    /** The run that the others are compared with. */
    private final int reference;

    /** The logarithm of each run's gain; zero where the data show no need. */
    private final double[] logGains;

    /** One run's gain over another's, by each kind of evidence. */
    private record GainEvidence(LogLevel lines, LogLevel records) {
        boolean conflicts() {
            return differs(lines.over(records));
        }

        /** A mean of two or three. That of four cannot be told from the commonest step of gain, which is 6 dB. */
        boolean suggestsAveraging() {
            return !records.isKnown()
                    && IntStream.of(2, 3).anyMatch(n -> !differs(lines.over(new LogLevel(-Math.log(n) / 2, 0))));
        }

        /** The noise in the lines was surely scaled with their signal, and noise records may have a gain of their own. */
        LogLevel best() {
            return conflicts() ? lines : lines.and(records);
        }
    }

    private ReceiverGain(Compute compute, Scan scan, List<ReceiverRun> runs) {
        this.runs = runs;
        coils = new CoilFaults(scan, runs);
        repaired = coils.repaired();
        int slices = Math.min(MAX_SLICES, scan.slabs().size());
        inLines = IntStream.range(0, slices)
                .mapToObj(i -> repaired.slabs()
                        .get((2 * i + 1) * scan.slabs().size() / (2 * slices))
                        .kspace())
                .map(kspace -> NoiseGauge.levels(compute, kspace, repaired.noise(), runs))
                .filter(levels -> levels.stream().allMatch(LogLevel::isKnown))
                .toList();
        reference = mostUsualRun(scan.noise() != null);
        logGains = logGains();
    }

    /** Looks for coils that fail, and then for gains that differ between runs. */
    public static Remedy<Scan> measure(Compute compute, Scan scan) {
        List<ReceiverRun> runs = ReceiverRun.of(scan);
        return runs.size() < 2 ? Remedy.none() : new ReceiverGain(compute, scan, runs);
    }

    @Override
    public Scan applyTo(Scan scan) {
        return Arrays.stream(logGains).allMatch(value -> value == 0) ? repaired : levelled(repaired);
    }

    private static boolean differs(LogLevel ratio) {
        return Math.abs(ratio.value()) > Math.max(MIN_STEP, SIGNIFICANT * ratio.error());
    }

    private GainEvidence compare(int run, int reference) {
        return new GainEvidence(
                inLines.stream()
                        .map(levels -> levels.get(run).over(levels.get(reference)))
                        .reduce(LogLevel.UNKNOWN, LogLevel::and),
                inRecords(run, reference));
    }

    /** Records that were copied into each file tell nothing. */
    private LogLevel inRecords(int run, int reference) {
        NoiseCovariance own = coils.ownNoise(run);
        NoiseCovariance other = coils.ownNoise(reference);
        if (own == null || other == null || Arrays.equals(own.values(), other.values())) {
            return LogLevel.UNKNOWN;
        }
        double[] ratios = IntStream.range(0, own.coils())
                .filter(coils::isKept)
                .mapToDouble(coil -> Math.log(own.variance(coil) / other.variance(coil)) / 2)
                .filter(Double::isFinite)
                .toArray();
        double error = Math.sqrt(1.0 / own.samples() + 1.0 / other.samples()) / 2;
        double usual = new Median().evaluate(ratios);
        var alike = Arrays.stream(ratios)
                .filter(ratio -> Math.abs(ratio - usual) < MIN_STEP + SIGNIFICANT * error)
                .summaryStatistics();
        // Neighbouring coils share some of their noise.
        return 2 * alike.getCount() > ratios.length
                ? new LogLevel(alike.getAverage(), error / Math.sqrt((alike.getCount() + 1) / 2.0))
                : LogLevel.UNKNOWN;
    }

    private int mostUsualRun(boolean noiseMeasured) {
        return IntStream.range(0, runs.size())
                .boxed()
                .min(Comparator.<Integer>comparingLong(one -> IntStream.range(0, runs.size())
                                .filter(other -> differs(compare(other, one).best()))
                                .count())
                        .thenComparingDouble(one -> noiseMeasured && !inLines.isEmpty()
                                ? Math.abs(inLines.getFirst().get(one).value())
                                : 0))
                .orElseThrow();
    }

    private double[] logGains() {
        List<LogLevel> ratios = IntStream.range(0, runs.size())
                .mapToObj(run -> compare(run, reference).best())
                .toList();
        double common = ratios.stream()
                .filter(ratio -> !differs(ratio))
                .mapToDouble(LogLevel::value)
                .average()
                .orElse(0);
        return ratios.stream()
                .mapToDouble(ratio -> differs(ratio) ? ratio.value() - common : 0)
                .toArray();
    }

    @Override
    public List<Finding> findings(boolean applied) {
        List<Finding> findings = new ArrayList<>(coils.findings(applied));
        for (int run = 0; run < logGains.length; run++) {
            if (logGains[run] != 0) {
                findings.add(
                        describe(runs.get(run), runs.get(reference), logGains[run], compare(run, reference), applied));
            }
        }
        if (IntStream.range(0, runs.size())
                .anyMatch(run -> runs.get(run).setting().measurement()
                                != runs.get(reference).setting().measurement()
                        && !(compare(run, reference).best().error() < MAX_ERROR))) {
            findings.add(
                    Finding.of(
                            FindingKind.RECEIVER_GAIN_UNCHECKED,
                            Severity.NOTE,
                            "There is too little pure noise to compare the runs' receiver gains "
                                    + "closely, so they are taken as equal unless they plainly differ. Noise records in each run would settle it."));
        }
        return findings;
    }

    private static Finding describe(
            ReceiverRun run, ReceiverRun reference, double logGain, GainEvidence evidence, boolean correct) {
        String basis = !evidence.lines.isKnown()
                ? "noise records"
                : evidence.records.isKnown() && !evidence.conflicts() ? "noise records and image lines" : "image lines";
        String doubt = doubt(run, reference, evidence);
        String detail = String.format(
                Locale.ROOT,
                "The receiver gain of %s is %.3g times (%+.2f dB) that of %s, as the noise in its %s shows.%s %s Acquire all runs with one fixed gain.",
                run.name(),
                Math.exp(logGain),
                DECIBELS * logGain,
                reference.name(),
                basis,
                doubt,
                correct
                        ? "Its samples were scaled back."
                        : "The correction is switched off, so the maps are wrong. " + Harm.SWITCH_ON);
        return new Finding(
                        FindingKind.RECEIVER_GAIN,
                        correct && doubt.isEmpty() ? Severity.CAUTION : Severity.DOUBTFUL,
                        detail,
                        correct,
                        Map.of())
                .with("run", run.number())
                .with("gainDb", DECIBELS * logGain)
                .with("errorDb", DECIBELS * evidence.best().error());
    }

    /** What else could explain the noise; empty if nothing. */
    private static String doubt(ReceiverRun run, ReceiverRun reference, GainEvidence evidence) {
        if (evidence.conflicts()) {
            return " Its noise records do not agree, so it may instead be noisier, or averaged by the scanner.";
        } else if (evidence.suggestsAveraging()) {
            return " Averaging by the scanner would lower its noise just as much, and the maps would then be wrong.";
        } else if (Math.abs(run.setting().dwellUs() - reference.setting().dwellUs())
                > MIN_STEP * run.setting().dwellUs()) {
            return " That rests on the two runs' dwell times, which differ.";
        }
        return evidence.best().error() > MAX_ERROR ? " There is too little noise to measure that closely." : "";
    }

    private Scan levelled(Scan scan) {
        int[] places = ReceiverRun.places(runs);
        int values = scan.firstKSpace().lineLength();
        Scan levelled = EditedKSpace.inScan(scan, (contrast, _, _, samples) -> {
            float scale = (float) Math.exp(-logGains[places[contrast]]);
            for (int i = 0; scale != 1 && i < values; i++) {
                samples[i] *= scale;
            }
        });
        return levelled.withNoise(levelledNoise(scan.noise()));
    }

    /** The scan's own estimate may be a mixture of the runs' gains, or of none of them. */
    private @Nullable NoiseCovariance levelledNoise(@Nullable NoiseCovariance noise) {
        double[] levels = IntStream.range(0, runs.size())
                .filter(run -> logGains[run] == 0)
                .mapToObj(coils::ownNoise)
                .filter(Objects::nonNull)
                .mapToDouble(NoiseCovariance::totalVariance)
                .toArray();
        if (noise == null || levels.length == 0) {
            return noise;
        }
        double scale = StatUtils.mean(levels) / noise.totalVariance();
        return new NoiseCovariance(
                noise.coils(),
                Arrays.stream(noise.values()).map(value -> scale * value).toArray(),
                noise.samples());
    }
}
