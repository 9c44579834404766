package org.relaxmap.engine.correction.receiver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * How the coils of one run answer to those of another, on the same central lines. A coil sees much the same in both, up
 * to a factor that all coils share.
 */
final class CoilMatch {
    /** A coil that keeps less than this share of its amplitude has died. */
    private static final double DEAD = 0.2;

    /** A coil with less than this share of the mean energy is too far from the head to be judged. */
    private static final double FAINT = 0.01;

    /** What a moving head does to one coil stays within these: a factor, radians, and a share of the energy. */
    private static final double MAX_FACTOR = 1.6;

    private static final double MAX_TURN = 0.8;
    private static final double MAX_MISFIT = 0.15;

    /** How many times better another channel must fit, or worse this one than the usual. */
    private static final double CLEARLY = 4;

    private final float[][] reference;
    private final float[][] other;
    private final double[] referenceEnergy;
    private final double[] otherEnergy;

    /** Both are [coil][sample][real, imaginary]. */
    CoilMatch(float[][] reference, float[][] other) {
        this.reference = reference;
        this.other = other;
        referenceEnergy = Arrays.stream(reference)
                .mapToDouble(coil -> product(coil, coil).getReal())
                .toArray();
        otherEnergy = Arrays.stream(other)
                .mapToDouble(coil -> product(coil, coil).getReal())
                .toArray();
    }

    /** The share of a channel's energy that the reference's coil does not explain. */
    private double misfit(int coil, int channel) {
        double fit = Math.pow(product(reference[coil], other[channel]).abs(), 2)
                / (referenceEnergy[coil] * otherEnergy[channel]);
        return Double.isNaN(fit) ? 1 : Math.max(0, 1 - fit);
    }

    /** How unlike the two runs are, in what each channel sees and in its gain and phase. */
    double totalMisfit() {
        int[] channels = coils().toArray();
        double[] factors = logFactors(channels);
        double[] turns = turns(channels);
        return coils().mapToDouble(
                        coil -> misfit(coil, coil) + factors[coil] * factors[coil] + turns[coil] * turns[coil])
                .map(misfit -> misfit < 1 ? misfit : 1)
                .sum();
    }

    private IntStream coils() {
        return IntStream.range(0, reference.length);
    }

    /** For each of the reference's coils, the channel that holds it in the other run. */
    int[] channels() {
        int[] channels = coils().map(coil -> {
                    double[] misfits = coils().mapToDouble(channel -> misfit(coil, channel))
                            .toArray();
                    int best = coils().reduce((a, b) -> misfits[b] < misfits[a] ? b : a)
                            .orElseThrow();
                    return misfits[best] < MAX_MISFIT && CLEARLY * misfits[best] < misfits[coil] ? best : coil;
                })
                .toArray();
        // A coil whose channel another has taken is given the nearest of those that are left.
        var free = new BitSet();
        free.set(0, channels.length);
        int[] moved = coils().filter(coil -> channels[coil] != coil).toArray();
        Arrays.stream(moved).forEach(coil -> free.clear(channels[coil]));
        int[] displaced = coils().filter(coil -> channels[coil] == coil && !free.get(coil))
                .toArray();
        coils().filter(coil -> channels[coil] == coil).forEach(free::clear);
        if (free.cardinality() != displaced.length || moved.length <= displaced.length) {
            return coils().toArray();
        }
        for (int coil : displaced) {
            channels[coil] = free.stream()
                    .reduce((a, b) -> misfit(coil, b) < misfit(coil, a) ? b : a)
                    .orElseThrow();
            free.clear(channels[coil]);
        }
        return channels;
    }

    /** The logarithm of each coil's amplitude in the other run over that in the reference, less what all share. */
    private double[] logFactors(int[] channels) {
        double[] factors = coils().mapToDouble(
                        coil -> Math.log(otherEnergy[channels[coil]] / referenceEnergy[coil]) / 2)
                .toArray();
        double[] finite = Arrays.stream(factors).filter(Double::isFinite).toArray();
        double usual = finite.length == 0 ? 0 : new Median().evaluate(finite);
        return Arrays.stream(factors).map(factor -> factor - usual).toArray();
    }

    /** Each coil's phase in the other run less that in the reference, and less what all share. */
    private double[] turns(int[] channels) {
        List<Complex> products = coils().mapToObj(coil -> product(reference[coil], other[channels[coil]]))
                .toList();
        Complex shared = products.stream()
                .filter(product -> product.abs() > 0)
                .map(product -> product.divide(product.abs()))
                .reduce(Complex.ZERO, Complex::add);
        return products.stream()
                .mapToDouble(product -> product.multiply(shared.conjugate()).getArgument())
                .toArray();
    }

    /** The coils that have signal in the reference and none in the other run. */
    IntStream dead(int[] channels) {
        double[] factors = logFactors(channels);
        double mean = StatUtils.mean(referenceEnergy);
        return coils().filter(coil -> referenceEnergy[coil] > FAINT * mean && factors[coil] < Math.log(DEAD));
    }

    /** The coils that see something else, or have a gain or a phase of their own, while the others agree. */
    IntStream changed(int[] channels) {
        double[] factors = logFactors(channels);
        double[] misfits =
                coils().mapToDouble(coil -> misfit(coil, channels[coil])).toArray();
        double usual = new Median().evaluate(misfits);
        double[] turns = turns(channels);
        double mean = StatUtils.mean(referenceEnergy);
        return coils().filter(coil -> usual < MAX_MISFIT
                && referenceEnergy[coil] > FAINT * mean
                && (Math.abs(factors[coil]) > Math.log(MAX_FACTOR)
                        || Math.abs(turns[coil]) > MAX_TURN
                        || misfits[coil] > Math.max(MAX_MISFIT, 2 * CLEARLY * usual)));
    }

    private static Complex product(float[] a, float[] b) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < Math.min(a.length, b.length); i += 2) {
            re += (double) a[i] * b[i] + (double) a[i + 1] * b[i + 1];
            im += (double) a[i] * b[i + 1] - (double) a[i + 1] * b[i];
        }
        return new Complex(re, im);
    }
}
