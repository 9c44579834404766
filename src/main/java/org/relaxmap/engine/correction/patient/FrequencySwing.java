package org.relaxmap.engine.correction.patient;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;

/**
 * The frequency's offset over the time of one run. It turns each echo by 2π × offset × echo time.
 *
 * @param hz at each tick from the run's start; not to be changed
 * @param driftHz the part of that which is a steady drift, where that was measured apart
 * @param driftShows false where lines are taken in an order that makes a slow drift look like a shift or a blur
 */
public record FrequencySwing(
        ScanClock clock, TimedRun run, double tickSeconds, double[] hz, double[] driftHz, boolean driftShows) {
    /** Breaths are slower than this, and the noise of single lines is faster. */
    private static final double SMOOTH_SECONDS = 0.2;

    private static final double SLOW_SECONDS = 4;

    /** No excitation counts for more than this percentile does, or the central lines would decide alone. */
    private static final double MAX_WEIGHT = 70;

    /** What each tick's lines say: the offset is {@code turned / weight}. */
    private record Evidence(double[] turned, double[] weight) {}

    static FrequencySwing none(ScanClock clock, TimedRun run) {
        double[] seconds = clock.seconds(run.firstContrast());
        double span = run.endSeconds() - run.startSeconds();
        double usualGap = seconds.length < 2
                ? 0
                : new Median()
                        .evaluate(IntStream.range(1, seconds.length)
                                .mapToDouble(i -> seconds[i] - seconds[i - 1])
                                .toArray());
        double tickSeconds = Math.max(Math.max(usualGap, span / (8.0 * seconds.length + 1)), 1e-3);
        double[] zeros = new double[(int) (span / tickSeconds) + 1];
        return new FrequencySwing(
                clock, run, tickSeconds, zeros, zeros, neighboursApart(clock.lines(run.firstContrast())) > 0.3);
    }

    /** The share of lines whose neighbour along kz was taken at a quite different time. */
    private static double neighboursApart(int[] lines) {
        int[] turns = IntStream.range(0, lines.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> lines[i]))
                .mapToInt(i -> i)
                .toArray();
        return IntStream.range(1, turns.length)
                .filter(i -> lines[turns[i]] - lines[turns[i - 1]] == 1)
                .map(i -> Math.abs(turns[i] - turns[i - 1]) > turns.length / 8 ? 1 : 0)
                .average()
                .orElse(0);
    }

    public double hzAt(double seconds) {
        return hz[tick(seconds)];
    }

    private int tick(double seconds) {
        return Math.clamp((long) ((seconds - run.startSeconds()) / tickSeconds), 0, hz.length - 1);
    }

    /** Over the run's lines. */
    public double rmsHz() {
        return rms(hz);
    }

    private double rms(double[] values) {
        return Math.sqrt(Arrays.stream(clock.seconds(run.firstContrast()))
                .map(t -> Math.pow(values[tick(t)], 2))
                .average()
                .orElse(0));
    }

    /** Of the last echo. */
    public double rmsRadians() {
        return rmsHz() * lastRadiansPerHz();
    }

    /** Over the run's lines, without the drift, which leaves no ghosts. */
    public double breathHz() {
        return rms(MathArrays.ebeSubtract(hz, driftHz));
    }

    double breathRadians() {
        return breathHz() * lastRadiansPerHz();
    }

    private double lastRadiansPerHz() {
        return radiansPerHz(run.contrasts()[run.contrasts().length - 1]);
    }

    private double radiansPerHz(int contrast) {
        double echoMs = run.excitation().echoTimesMs().get(contrast - run.firstContrast());
        return Double.isFinite(echoMs) ? 2 * Math.PI * echoMs / 1e3 : 0;
    }

    /** The angle that puts each of a contrast's lines right, in the order of time. */
    double[] remedy(int contrast) {
        return Arrays.stream(clock.seconds(contrast))
                .map(t -> -radiansPerHz(contrast) * hzAt(t))
                .toArray();
    }

    /** About 1 if the lines' phases stray independently of each other, and far more if they stray together. */
    double coherence(List<LineFit> fits) {
        double[] turned = evidence(fits).turned;
        // Where a drift shows, the slow part is evidence too. Elsewhere it is the tissue's own phase.
        double[] swing =
                driftShows ? turned : MathArrays.ebeSubtract(turned, blurred(turned, SLOW_SECONDS / tickSeconds));
        double sigma = Math.max(1, SMOOTH_SECONDS / tickSeconds);
        // A Gaussian keeps this share of the variance of white noise.
        double expected = rms(swing) / Math.sqrt(2 * Math.sqrt(Math.PI) * sigma);
        return expected > 0 ? Math.pow(rms(blurred(swing, sigma)) / expected, 2) : 0;
    }

    /**
     * The share of the lines' swing in phase that grows with the echo time: 1 for a change of frequency, and 0 for a move,
     * which turns all echoes alike. One echo cannot tell them apart, and gives 1.
     */
    double echoShare(List<LineFit> fits) {
        double[] swing = seen(fits);
        double[][] turns = new double[run.contrasts().length][];
        for (int contrast : run.contrasts()) {
            LineFit fit = fits.get(contrast);
            double[] sizes = fit.sizes();
            double most = StatUtils.percentile(sizes, MAX_WEIGHT);
            double together = 0;
            double spread = Double.MIN_NORMAL;
            for (int line = 0; line < sizes.length; line++) {
                double offset = swing[tick(clock.seconds(contrast)[line])];
                double weight = Math.min(1, most / (sizes[line] + Double.MIN_NORMAL));
                together += weight * fit.quadrature()[line] * offset;
                spread += weight * sizes[line] * offset * offset;
            }
            turns[contrast - run.firstContrast()] = new double[] {radiansPerHz(contrast), together / spread};
        }
        // Deep breaths turn the late echoes so far that their phase wraps.
        double[][] early = Arrays.copyOf(turns, Math.min(turns.length, Math.max(2, turns.length / 2)));
        return Math.max(slopeShare(turns), slopeShare(early));
    }

    /** Of a line through these points, the share of its middle value that its slope gives. */
    private static double slopeShare(double[][] points) {
        var line = new SimpleRegression();
        line.addData(points);
        double middle =
                Arrays.stream(points).mapToDouble(point -> point[0]).average().orElseThrow();
        return Double.isNaN(line.getSlope()) ? 1 : line.getSlope() * middle / line.predict(middle);
    }

    /** The size in radians of what the fits still show. */
    double unexplained(List<LineFit> fits) {
        return rms(seen(fits)) * lastRadiansPerHz();
    }

    /** With a share of what the fits of all contrasts' lines, as corrected so far, still show. */
    FrequencySwing refined(List<LineFit> fits, double share) {
        double[] more = MathArrays.ebeAdd(hz, MathArrays.scale(share, seen(fits)));
        return new FrequencySwing(clock, run, tickSeconds, more, driftHz, driftShows);
    }

    /** With the drift that the last echo shows against the first, if it turns the last by more than {@code leastRadians}. */
    FrequencySwing withDrift(LineFit lastAgainstFirst, double leastRadians) {
        int last = run.contrasts()[run.contrasts().length - 1];
        double hzPerSecond = Drift.radiansPerSecond(lastAgainstFirst, clock.seconds(last))
                / (lastRadiansPerHz() - radiansPerHz(run.firstContrast()));
        double centre = clock.centreSeconds(run) - run.startSeconds();
        double[] drift = new double[hz.length];
        Arrays.setAll(drift, i -> hzPerSecond * ((i + 0.5) * tickSeconds - centre));
        return rms(drift) * lastRadiansPerHz() > leastRadians
                ? new FrequencySwing(clock, run, tickSeconds, MathArrays.ebeAdd(hz, drift), drift, driftShows)
                : this;
    }

    /** Whether {@link #withDrift} can find what the lines' own phases do not show. */
    boolean driftHides() {
        return !driftShows && clock.timed() && lastRadiansPerHz() > 2 * radiansPerHz(run.firstContrast());
    }

    private double[] seen(List<LineFit> fits) {
        Evidence evidence = evidence(fits);
        double[] step = ratio(evidence.turned, evidence.weight, SMOOTH_SECONDS);
        double[] weighted = MathArrays.ebeMultiply(step, evidence.weight);
        double[] unseen = ratio(weighted, evidence.weight, SLOW_SECONDS);
        if (driftShows) {
            Arrays.fill(
                    unseen,
                    Arrays.stream(weighted).sum()
                            / (Arrays.stream(evidence.weight).sum() + Double.MIN_NORMAL));
        }
        return MathArrays.ebeSubtract(step, unseen);
    }

    private Evidence evidence(List<LineFit> fits) {
        double[] turned = new double[hz.length];
        double[] weight = new double[hz.length];
        for (int contrast : run.contrasts()) {
            LineFit fit = fits.get(contrast);
            double w = radiansPerHz(contrast);
            for (int line = 0; line < fit.lines(); line++) {
                int tick = tick(clock.seconds(contrast)[line]);
                turned[tick] += w * fit.quadrature()[line];
                weight[tick] += w * w * Math.hypot(fit.inPhase()[line], fit.quadrature()[line]);
            }
        }
        double most =
                StatUtils.percentile(Arrays.stream(weight).filter(w -> w > 0).toArray(), MAX_WEIGHT);
        for (int i = 0; i < hz.length; i++) {
            if (weight[i] > most) {
                turned[i] *= most / weight[i];
                weight[i] = most;
            }
        }
        return new Evidence(turned, weight);
    }

    private double[] ratio(double[] values, double[] weights, double sigmaSeconds) {
        double[] sums = blurred(values, sigmaSeconds / tickSeconds);
        double[] totals = blurred(weights, sigmaSeconds / tickSeconds);
        Arrays.setAll(sums, i -> totals[i] > 0 ? sums[i] / totals[i] : 0);
        return sums;
    }

    private static double[] blurred(double[] values, double sigma) {
        int reach = (int) Math.min(values.length, Math.ceil(3 * sigma));
        double[] taps = IntStream.rangeClosed(0, reach)
                .mapToDouble(i -> StrictMath.exp(-i * (i / (2 * sigma * sigma))))
                .toArray();
        double[] result = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            double total = 0;
            for (int j = Math.max(0, i - reach); j <= Math.min(values.length - 1, i + reach); j++) {
                result[i] += taps[Math.abs(i - j)] * values[j];
                total += taps[Math.abs(i - j)];
            }
            result[i] /= total;
        }
        return result;
    }
}
