package org.relaxmap.mri.signal;

import java.util.List;
import java.util.Set;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

/**
 * How the {@link VoxelFit} answers a small change of the magnitudes, for a batch of voxels. Fill the slots, call
 * {@link #evaluate}, and read each parameter's answer in its own unit. For one thread.
 */
public final class FitResponse {
    public static final int SLOTS = FitBatch.SLOTS;

    /** Keeps what the signal does not determine finite. */
    private static final double TINY = 1e-100;

    /** [contrast][slot]: what was fitted, and the change of it. */
    public final double[][] magnitudes;

    public final double[][] change;

    // The fit's result, and the flip angle's ratio that it assumed.
    public final double[] protonDensity = slots(), r1 = slots(), r2star = slots(), b1 = slots();
    private final Answer ofDensity = new Answer(),
            ofT1 = new Answer(),
            ofR2star = new Answer(),
            ofSaturation = new Answer();

    private final boolean fitsT1;
    private final boolean fitsR2star;
    private final boolean fitsSaturation;
    private final List<Run> runs;
    private final double[] decay = slots();

    /**
     * One parameter's, by slot.
     *
     * @param noiseGain its deviation under independent noise of deviation 1 in every magnitude
     * @param shift how far the change moves it
     */
    public record Answer(double[] noiseGain, double[] shift) {
        private Answer() {
            this(slots(), slots());
        }

        private void set(int slot, double scale, double variance, double moved) {
            noiseGain[slot] = Math.abs(scale) * Math.sqrt(Math.max(variance, 0));
            shift[slot] = scale * moved;
        }
    }

    /**
     * One excitation's sums over its echoes, where b is the decay, t the echo time, m the magnitude and d its change. It
     * is free if T1 does not account for its amplitude.
     */
    private static final class Run {
        final Excitation excitation;
        final boolean free;
        final double[] amplitude = slots(), logR1Slope = slots();
        final double[] bb = slots(), bbt = slots(), bbtt = slots(), mb = slots(), db = slots(), dbt = slots();

        Run(Excitation excitation, boolean free) {
            this.excitation = excitation;
            this.free = free;
        }
    }

    public FitResponse(Protocol protocol) {
        Set<Parameter> parameters = protocol.parameters();
        fitsT1 = parameters.contains(Parameter.T1);
        fitsR2star = parameters.contains(Parameter.R2STAR);
        fitsSaturation = parameters.contains(Parameter.MT_SATURATION);
        runs = protocol.excitations().stream()
                .map(excitation -> new Run(excitation, !fitsT1 || excitation.mtPulse()))
                .toList();
        magnitudes = new double[protocol.contrasts().size()][SLOTS];
        change = new double[magnitudes.length][SLOTS];
    }

    private static double[] slots() {
        return new double[SLOTS];
    }

    public Answer of(Parameter parameter) {
        return switch (parameter) {
            case PROTON_DENSITY -> ofDensity;
            case T1 -> ofT1;
            case R2STAR -> ofR2star;
            case MT_SATURATION -> ofSaturation;
        };
    }

    public void evaluate(int n) {
        int contrast = 0;
        for (Run run : runs) {
            FitBatch.clear(n, run.bb, run.bbt, run.bbtt, run.mb, run.db, run.dbt);
            for (double echoMs : run.excitation.echoTimesMs()) {
                addEcho(run, fitsR2star ? echoMs / 1e3 : 0, magnitudes[contrast], change[contrast], n);
                contrast++;
            }
            if (!run.free) {
                SignalModel.recover(run.excitation, r1, b1, run.amplitude, run.logR1Slope, n);
            }
        }
        Run[] all = runs.toArray(Run[]::new);
        for (int slot = 0; slot < n; slot++) {
            solve(all, slot);
        }
    }

    private void addEcho(Run run, double seconds, double[] m, double[] d, int n) {
        double[] b = decay;
        SignalModel.relax(seconds, r2star, b, n);
        for (int v = 0; v < n; v++) {
            double square = b[v] * b[v];
            run.bb[v] += square;
            run.bbt[v] += square * seconds;
            run.bbtt[v] += square * (seconds * seconds);
        }
        for (int v = 0; v < n; v++) {
            run.mb[v] += m[v] * b[v];
            run.db[v] += d[v] * b[v];
            run.dbt[v] += d[v] * b[v] * seconds;
        }
    }

    /** The normal equations in log PD, log R1 and R2*, whose slopes are f, f u and −f t. The first is projected out. */
    private void solve(Run[] all, int v) {
        double ff = TINY, fu = 0, ft = 0, uu = 0, ut = 0, tt = 0, df = 0, du = 0, dt = 0;
        for (Run run : all) {
            if (run.free) {
                double a = run.mb[v] / (run.bb[v] + TINY);
                double centre = run.bbt[v] / (run.bb[v] + TINY);
                tt += a * a * (run.bbtt[v] - centre * run.bbt[v]);
                dt += a * (run.dbt[v] - centre * run.db[v]);
            } else {
                double a = protonDensity[v] * run.amplitude[v];
                double u = run.logR1Slope[v];
                ff += a * a * run.bb[v];
                fu += a * a * run.bb[v] * u;
                uu += a * a * run.bb[v] * u * u;
                ft += a * a * run.bbt[v];
                ut += a * a * run.bbt[v] * u;
                tt += a * a * run.bbtt[v];
                df += a * run.db[v];
                du += a * run.db[v] * u;
                dt += a * run.dbt[v];
            }
        }
        double meanU = fu / ff;
        double meanT = ft / ff;
        double h11 = fitsT1 ? uu - fu * meanU : 1;
        double h22 = fitsR2star ? tt - ft * meanT : 1;
        double h12 = fu * meanT - ut;
        double g1 = du - df * meanU;
        double g2 = df * meanT - dt;
        double inverse = 1 / Math.max(h11 * h22 - h12 * h12, TINY);
        var rates = new Rates(
                h22 * inverse,
                -h12 * inverse,
                h11 * inverse,
                (h22 * g1 - h12 * g2) * inverse,
                (h11 * g2 - h12 * g1) * inverse);
        ofT1.set(v, -1 / r1[v], rates.c11, rates.logR1Shift);
        ofR2star.set(v, 1, rates.c22, rates.r2starShift);
        ofDensity.set(
                v, protonDensity[v], 1 / ff + rates.variance(-meanU, meanT), df / ff + rates.shift(-meanU, meanT));
        if (fitsSaturation) {
            saturation(all, v, rates, ff, df / ff, meanU, meanT);
        }
    }

    /** The covariance and the shift of log R1 and R2*, and of what is linear in them. */
    private record Rates(double c11, double c12, double c22, double logR1Shift, double r2starShift) {
        double variance(double byLogR1, double byR2star) {
            return byLogR1 * (byLogR1 * c11 + 2 * byR2star * c12) + byR2star * byR2star * c22;
        }

        double shift(double byLogR1, double byR2star) {
            return byLogR1 * logR1Shift + byR2star * r2starShift;
        }
    }

    /**
     * Each MT run's saturation explains what its amplitude lacks of proton density's and T1's. The amplitudes at fixed
     * rates are independent of each other and of the rates.
     */
    private void saturation(Run[] all, int v, Rates rates, double ff, double levelShift, double meanU, double meanT) {
        double echoes = 0, ownVariance = 0, ownShift = 0, byLevel = 0, byLogR1 = 0, byR2star = 0;
        for (Run run : all) {
            if (run.free) {
                Excitation mt = run.excitation;
                double t1 = 1 / r1[v];
                double a = run.mb[v] / (run.bb[v] + TINY) + TINY;
                var recovery = SignalModel.recover(
                        mt.flipAngleDeg(),
                        mt.repetitionTimeMs(),
                        t1,
                        SignalModel.saturation(mt, a / protonDensity[v], t1, b1[v]),
                        Math.max(b1[v], SignalModel.MIN_B1));
                double weight = mt.echoTimesMs().size() / recovery.saturationLogSlope();
                echoes += mt.echoTimesMs().size();
                ownVariance += weight * weight / (a * a * run.bb[v]);
                ownShift += weight * run.db[v] / (a * run.bb[v]);
                byLevel -= weight;
                byLogR1 += weight * (meanU + t1 * recovery.t1LogSlope());
                byR2star += weight * (run.bbt[v] / run.bb[v] - meanT);
            }
        }
        ofSaturation.set(
                v,
                1 / echoes,
                ownVariance + byLevel * byLevel / ff + rates.variance(byLogR1, byR2star),
                ownShift + byLevel * levelShift + rates.shift(byLogR1, byR2star));
    }
}
