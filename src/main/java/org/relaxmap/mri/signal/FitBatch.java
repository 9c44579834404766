package org.relaxmap.mri.signal;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

/**
 * The Gauss-Newton step of the fit, for many voxels at once. Every array has a slot for each voxel, and every
 * loop over them is short and free of branches, so that the compiler vectorises it. f is the model, m the magnitudes,
 * and the model's slopes in log R1 and R2* are f u and −f t. A run with an MT pulse may take any amplitude, since
 * its saturation is unknown, so it speaks of R2* alone.
 */
final class FitBatch {
    static final int SLOTS = 512;

    // As constants, so that the compiler folds them into the loops.
    private static final double MIN_R1 = 1 / Parameter.T1.max();
    private static final double MAX_R1 = 1 / Parameter.T1.min();
    private static final double MAX_R2STAR = Parameter.R2STAR.max();

    private static final double MAX_LOG_R1_STEP = 0.7;
    private static final double MAX_R2STAR_STEP = 30;

    /** In a divisor, it makes 0 / 0 zero: what the protocol or the signal does not determine takes no step. */
    private static final double TINY = 1e-100;

    /** Keeps a curvature above its rounding error. */
    private static final double RIDGE = 1 + 1e-9;

    final double[][] magnitudes;
    final double[] b1 = slots();
    final double[] r1 = slots();
    final double[] r2star = slots();
    final double[] protonDensity = slots();
    final double[] explained = slots();
    final double[] logR1Step = slots();
    final double[] r2starStep = slots();

    private final boolean fitsT1;
    private final List<Excitation> excitations;
    private final int[] firstContrast;

    /** The distinct echo times, and which of them each contrast has. */
    private final double[] echoSeconds;

    private final int[] echoOf;
    private final double[][] decay;
    private final double[][] amplitude;
    private final double[][] logSlope;

    // Sums over one excitation's echoes, where b is the decay.
    private final double[] bb = slots(), bbt = slots(), bbtt = slots(), mb = slots(), mbt = slots();

    // Sums over all contrasts.
    private final double[] ff = slots(), fu = slots(), ft = slots(), uu = slots(), ut = slots(), tt = slots();
    private final double[] mf = slots(), mu = slots(), mt = slots();

    // What the runs with an MT pulse add to the misfit's parts, in the unit of the magnitudes.
    private final double[] mtExplained = slots(), mtCurvature = slots(), mtSlope = slots();

    /** The mean echo time of each of those runs, weighted by its squared decay. */
    private final double[][] mtCentre;

    private final boolean anySaturated;

    // The normal equations once proton density is projected out.
    private final double[] h11 = slots(), h12 = slots(), h22 = slots(), g1 = slots(), g2 = slots();
    private final double[] lowest = slots(), highest = slots(), scale = slots();

    FitBatch(Protocol protocol) {
        fitsT1 = protocol.parameters().contains(Parameter.T1);
        excitations = protocol.excitations();
        firstContrast = new int[excitations.size() + 1];
        for (int i = 0; i < excitations.size(); i++) {
            firstContrast[i + 1] =
                    firstContrast[i] + excitations.get(i).echoTimesMs().size();
        }
        boolean fitsR2star = protocol.parameters().contains(Parameter.R2STAR);
        List<Double> echoes = protocol.contrasts().stream()
                .map(contrast -> fitsR2star ? contrast.echoTimeMs() / 1e3 : 0)
                .toList();
        List<Double> distinct = echoes.stream().distinct().toList();
        echoSeconds = distinct.stream().mapToDouble(Double::doubleValue).toArray();
        echoOf = echoes.stream().mapToInt(distinct::indexOf).toArray();
        magnitudes = new double[echoOf.length][SLOTS];
        decay = new double[echoSeconds.length][SLOTS];
        amplitude = new double[excitations.size()][SLOTS];
        logSlope = new double[excitations.size()][SLOTS];
        anySaturated = fitsT1 && protocol.hasMtPulse();
        mtCentre = new double[anySaturated ? excitations.size() : 0][SLOTS];
    }

    private static double[] slots() {
        return new double[SLOTS];
    }

    /** Finds the best proton density, and the next step, in the first n slots. */
    void evaluate(int n) {
        for (int j = 0; j < decay.length; j++) {
            SignalModel.relax(echoSeconds[j], r2star, decay[j], n);
        }
        clear(n, ff, fu, ft, uu, ut, tt, mf, mu, mt);
        if (anySaturated) {
            clear(n, mtExplained, mtCurvature, mtSlope);
        }
        for (int i = 0; i < amplitude.length; i++) {
            clear(n, bb, bbt, bbtt, mb, mbt);
            for (int c = firstContrast[i]; c < firstContrast[i + 1]; c++) {
                addEcho(magnitudes[c], decay[echoOf[c]], echoSeconds[echoOf[c]], n);
            }
            if (isSaturated(i)) {
                freeAmplitude(amplitude[i], n);
                addSaturated(amplitude[i], mtCentre[i], n);
                continue;
            }
            if (fitsT1) {
                SignalModel.recover(excitations.get(i), r1, b1, amplitude[i], logSlope[i], n);
            } else {
                freeAmplitude(amplitude[i], n);
            }
            addExcitation(amplitude[i], logSlope[i], n);
        }
        project(n);
        if (anySaturated) {
            shareDecay(n);
        }
        bound(n);
        chooseStep(n);
    }

    private boolean isSaturated(int excitation) {
        return anySaturated && excitations.get(excitation).mtPulse();
    }

    /** That of the point that a slot has evaluated: the mean of the MT runs', by their echoes. */
    double saturation(int slot) {
        double sum = 0;
        int echoes = 0;
        for (int i = 0; i < mtCentre.length; i++) {
            if (isSaturated(i)) {
                int own = firstContrast[i + 1] - firstContrast[i];
                sum += own
                        * SignalModel.saturation(
                                excitations.get(i), amplitude[i][slot] / protonDensity[slot], 1 / r1[slot], b1[slot]);
                echoes += own;
            }
        }
        return echoes == 0 ? 0 : sum / echoes;
    }

    static void clear(int n, double[]... sums) {
        for (double[] sum : sums) {
            Arrays.fill(sum, 0, n, 0);
        }
    }

    private void addEcho(double[] m, double[] b, double seconds, int n) {
        for (int v = 0; v < n; v++) {
            double square = b[v] * b[v];
            double product = m[v] * b[v];
            bb[v] += square;
            bbt[v] += square * seconds;
            bbtt[v] += square * (seconds * seconds);
            mb[v] += product;
            mbt[v] += product * seconds;
        }
    }

    /** Without T1, or with an MT pulse, an excitation has an amplitude of its own. */
    private void freeAmplitude(double[] a, int n) {
        for (int v = 0; v < n; v++) {
            a[v] = mb[v] / (bb[v] + TINY);
        }
    }

    private void addExcitation(double[] a, double[] u, int n) {
        for (int v = 0; v < n; v++) {
            double square = a[v] * a[v] * bb[v];
            ff[v] += square;
            fu[v] += square * u[v];
            uu[v] += square * u[v] * u[v];
        }
        for (int v = 0; v < n; v++) {
            double square = a[v] * a[v];
            ft[v] += square * bbt[v];
            ut[v] += square * bbt[v] * u[v];
            tt[v] += square * bbtt[v];
        }
        for (int v = 0; v < n; v++) {
            double product = a[v] * mb[v];
            mf[v] += product;
            mu[v] += product * u[v];
            mt[v] += a[v] * mbt[v];
        }
    }

    private void addSaturated(double[] a, double[] centre, int n) {
        for (int v = 0; v < n; v++) {
            centre[v] = bbt[v] / (bb[v] + TINY);
            mtCurvature[v] += a[v] * a[v] * (RIDGE * bbtt[v] - bbt[v] * centre[v]);
        }
        for (int v = 0; v < n; v++) {
            mtExplained[v] += a[v] * mb[v];
            mtSlope[v] += a[v] * (a[v] * bbt[v] - mbt[v]);
        }
    }

    private void shareDecay(int n) {
        for (int v = 0; v < n; v++) {
            double inverse = 1 / (protonDensity[v] * protonDensity[v] + TINY);
            explained[v] += mtExplained[v];
            h22[v] += mtCurvature[v] * inverse;
            g2[v] += mtSlope[v] * inverse;
        }
    }

    private void project(int n) {
        for (int v = 0; v < n; v++) {
            double inverse = 1 / (ff[v] + TINY);
            h11[v] = RIDGE * uu[v] - fu[v] * fu[v] * inverse + TINY;
            h12[v] = fu[v] * ft[v] * inverse - ut[v];
            h22[v] = RIDGE * tt[v] - ft[v] * ft[v] * inverse + TINY;
            protonDensity[v] = mf[v] * inverse;
        }
        for (int v = 0; v < n; v++) {
            double density = protonDensity[v];
            double inverse = 1 / (density + TINY);
            explained[v] = mf[v] * density;
            g1[v] = (mu[v] - density * fu[v]) * inverse;
            g2[v] = (density * ft[v] - mt[v]) * inverse;
        }
    }

    /** The steps that {@link #move} needs to reach the bounds of R1, or the largest step. */
    private void bound(int n) {
        for (int v = 0; v < n; v++) {
            lowest[v] = Math.max(-MAX_LOG_R1_STEP, 2 * (MIN_R1 - r1[v]) / (MIN_R1 + r1[v]));
            highest[v] = Math.min(MAX_LOG_R1_STEP, 2 * (MAX_R1 - r1[v]) / (MAX_R1 + r1[v]));
        }
    }

    /** Solves the 2 × 2 equations. Where a bound holds one parameter back, the other takes its best step given that. */
    private void chooseStep(int n) {
        for (int v = 0; v < n; v++) {
            double step = (g1[v] * h22[v] - g2[v] * h12[v]) / (h11[v] * h22[v] - h12[v] * h12[v]);
            logR1Step[v] = Math.max(lowest[v], Math.min(step, highest[v]));
        }
        for (int v = 0; v < n; v++) {
            double step = (g2[v] - h12[v] * logR1Step[v]) / h22[v];
            double most = Math.min(MAX_R2STAR_STEP, MAX_R2STAR - r2star[v]);
            r2starStep[v] = Math.max(-Math.min(MAX_R2STAR_STEP, r2star[v]), Math.min(step, most));
        }
        for (int v = 0; v < n; v++) {
            double step = (g1[v] - h12[v] * r2starStep[v]) / h11[v];
            logR1Step[v] = Math.max(lowest[v], Math.min(step, highest[v]));
        }
    }

    /** Replaces the magnitudes by the model's after the step, to first order in it. */
    void predict(int n) {
        for (int v = 0; v < n; v++) {
            scale[v] = 1 + (ft[v] * r2starStep[v] - fu[v] * logR1Step[v]) / (ff[v] + TINY);
        }
        for (int i = 0; i < amplitude.length; i++) {
            for (int c = firstContrast[i]; c < firstContrast[i + 1]; c++) {
                if (isSaturated(i)) {
                    predictSaturated(
                            amplitude[i], mtCentre[i], decay[echoOf[c]], echoSeconds[echoOf[c]], magnitudes[c], n);
                } else {
                    predict(amplitude[i], logSlope[i], decay[echoOf[c]], echoSeconds[echoOf[c]], magnitudes[c], n);
                }
            }
        }
    }

    private void predict(double[] a, double[] u, double[] b, double seconds, double[] m, int n) {
        for (int v = 0; v < n; v++) {
            double factor = scale[v] + u[v] * logR1Step[v] - seconds * r2starStep[v];
            m[v] = Math.max(0, protonDensity[v] * a[v] * b[v] * factor);
        }
    }

    private void predictSaturated(double[] a, double[] centre, double[] b, double seconds, double[] m, int n) {
        for (int v = 0; v < n; v++) {
            m[v] = Math.max(0, a[v] * b[v] * (1 + (centre[v] - seconds) * r2starStep[v]));
        }
    }

    /** Takes the steps. (2 + d) / (2 − d) stands for exp(d): it agrees to second order, and is far cheaper. */
    void move(int n) {
        for (int v = 0; v < n; v++) {
            double moved = r1[v] * (2 + logR1Step[v]) / (2 - logR1Step[v]);
            r1[v] = Math.max(MIN_R1, Math.min(moved, MAX_R1));
            r2star[v] = Math.max(0, Math.min(r2star[v] + r2starStep[v], MAX_R2STAR));
        }
    }
}
