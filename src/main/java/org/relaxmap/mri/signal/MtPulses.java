package org.relaxmap.mri.signal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;

/**
 * Tells from the signal which runs had an MT pulse, where no header says. Such a run is darker than a run of about its
 * weighting predicts. A lower gain would darken everything alike, but the pulse spares fat and fluid, which make most of
 * a head's fine detail.
 *
 * @param runs of which those that are known to have the pulse are passed over
 * @param names what messages call them
 */
public record MtPulses(List<Excitation> runs, List<String> names, Comparison comparison) {
    /** Motion and drift change a run's signal by less. An MT pulse takes a fifth or more of a brain's. */
    private static final double MAX_REPEAT_RATIO = 1.1;

    /** By how much less the detail must have fallen than the bulk. A simulated head gives 1.3, and a repeat 1. */
    private static final double MIN_SPARED = 1.07;

    /** The pulse sets fluid off from tissue. Detail that has grown by more shows a larger flip angle than the header's. */
    private static final double MAX_DETAIL = 1.2;

    /** Within this factor of T1 weighting, one run predicts another although a head has many T1s. */
    private static final double NEAR_WEIGHTING = 2.5;

    /** Decay and the phase of fat change the signal by a few percent in this time. */
    private static final double SAME_ECHO_MS = 0.3;

    private static final int T1_STEPS = 400;

    /**
     * The signal of one run's first echo over another's; NaN where they cannot be compared.
     *
     * @param bulk of the whole object
     * @param detail of its structure at a scale of a centimetre or so, which noise does not yet swamp
     */
    public record Ratio(double bulk, double detail) {}

    @FunctionalInterface
    public interface Comparison {
        Ratio of(int run, int other);
    }

    /**
     * The places of the runs that show the pulse.
     *
     * @param anglesConfirmed whether the user has given every flip angle, and so vouched for runs that share one
     * @throws BadInputException if runs of one protocol differ in a way that is neither a repeat nor the pulse
     */
    public List<Integer> find(boolean anglesConfirmed) {
        List<Integer> found = unknown().filter(this::showsPulse).boxed().toList();
        if (!anglesConfirmed) {
            unknown()
                    .forEach(run -> twins(run)
                            .filter(twin -> found.contains(twin) == found.contains(run))
                            .forEach(twin -> requireRepeat(run, twin)));
        }
        return found;
    }

    private IntStream unknown() {
        return IntStream.range(0, runs.size()).filter(run -> !runs.get(run).mtPulse());
    }

    private IntStream comparableWith(int run) {
        return unknown()
                .filter(other -> other != run && Math.abs(firstEchoMs(other) - firstEchoMs(run)) <= SAME_ECHO_MS);
    }

    private double firstEchoMs(int run) {
        double ms = runs.get(run).echoTimesMs().getFirst();
        return Double.isNaN(ms) ? 0 : ms;
    }

    private IntStream twins(int run) {
        return comparableWith(run)
                .filter(other -> runs.get(other).flipAngleDeg() == runs.get(run).flipAngleDeg()
                        && runs.get(other).repetitionTimeMs() == runs.get(run).repetitionTimeMs());
    }

    private boolean showsPulse(int run) {
        if (twins(run).anyMatch(twin -> isSaturated(comparison.of(run, twin)))) {
            return true;
        }
        // With a TR or an angle of its own, it is judged by the PD-weighted run, at the T1 that the T1-weighted one
        // gives.
        List<Integer> others = comparableWith(run)
                .filter(other -> weighting(other) != weighting(run))
                .boxed()
                .sorted(Comparator.comparingDouble(this::weighting))
                .toList();
        if (others.size() < 2 || !isNear(run, others.getFirst()) || isNear(others.getFirst(), others.getLast())) {
            return false;
        }
        int pd = others.getFirst();
        int t1 = others.getLast();
        Ratio seen = comparison.of(run, pd);
        Ratio contrast = comparison.of(t1, pd);
        return isSaturated(new Ratio(
                seen.bulk / expected(run, pd, t1, contrast.bulk),
                seen.detail / expected(run, pd, t1, contrast.detail)));
    }

    private static boolean isSaturated(Ratio ratio) {
        return ratio.bulk < 1 / MAX_REPEAT_RATIO && ratio.detail > MIN_SPARED * ratio.bulk && ratio.detail < MAX_DETAIL;
    }

    private double weighting(int run) {
        return Math.pow(runs.get(run).flipAngleDeg(), 2) / runs.get(run).repetitionTimeMs();
    }

    private boolean isNear(int run, int other) {
        return Math.abs(Math.log(weighting(run) / weighting(other))) < Math.log(NEAR_WEIGHTING);
    }

    /** A run's signal over that of {@code pd}, without a pulse, at the T1 where that of {@code t1} over it is as seen. */
    private double expected(int run, int pd, int t1, double seen) {
        ToDoubleFunction<Double> miss = seconds -> Math.abs(amplitude(t1, seconds) / amplitude(pd, seconds) - seen);
        double seconds = IntStream.rangeClosed(0, T1_STEPS)
                .mapToObj(i ->
                        Parameter.T1.min() * Math.pow(Parameter.T1.max() / Parameter.T1.min(), (double) i / T1_STEPS))
                .min(Comparator.comparingDouble(miss))
                .orElseThrow();
        return Double.isNaN(seen) ? seen : amplitude(run, seconds) / amplitude(pd, seconds);
    }

    private double amplitude(int run, double t1Seconds) {
        return SignalModel.recover(runs.get(run).flipAngleDeg(), runs.get(run).repetitionTimeMs(), t1Seconds, 0, 1)
                .amplitude();
    }

    private void requireRepeat(int run, int twin) {
        double ratio = comparison.of(run, twin).bulk;
        if (ratio > MAX_REPEAT_RATIO) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s and %s state the same flip angle and times, but the first has %.2f times the other's signal, and not as a magnetisation-transfer (MT) pulse would make it in a head. If a header is wrong, give all the angles with the option flipAnglesDeg. If one run has that pulse, or is a repeat at another gain, give true or false for each run with the option mtPulse. Leave out a run with an inversion pulse or of another scan; the option group picks one scan from a file.",
                    names.get(run),
                    names.get(twin),
                    ratio));
        }
    }
}
