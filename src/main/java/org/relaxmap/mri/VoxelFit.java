package org.relaxmap.mri;

import java.util.Arrays;
import java.util.List;

/**
 * The least-squares fit of {@link Contrast#signal} to one voxel's magnitudes. Proton density is projected out, and R1 and
 * R2* take Gauss-Newton steps. What the protocol does not determine keeps its starting value. For one thread.
 */
public final class VoxelFit {
    /** Far below any tissue, for phantoms and contrast agent. */
    public static final double MIN_T1_SECONDS = 0.01;

    public static final double MAX_T1_SECONDS = 10;
    public static final double MAX_R2STAR_PER_SECOND = 250;
    public static final double MAX_T2STAR_SECONDS = 1;
    public static final double START_R1_PER_SECOND = 1 / 1.2;
    public static final double START_R2STAR_PER_SECOND = 20;

    /** Beyond the slab's edge B1 falls to zero, where the model is singular. */
    public static final double MIN_B1 = 0.02;

    private static final double MAX_LOG_R1_STEP = 0.7;
    private static final double MAX_R2STAR_STEP = 30;
    private static final int MAX_STEPS = 60;
    private static final double SETTLED = 1e-4;

    private final boolean fitsT1;
    private final boolean fitsR2star;
    private final double[] halfFlipRad;
    private final double[] repetitionSeconds;
    private final int[] firstContrast;

    /** The distinct echo times, and which of them each contrast has. */
    private final double[] echoSeconds;

    private final int[] echoOf;
    private final double[] tanHalfFlip;
    private final double[] decay;
    private final double[] amplitude;
    private final double[] logSlope;

    private double r1;
    private double r2star;
    private double protonDensity;
    private double explained;
    private double logR1Step;
    private double r2starStep;
    private double scaleAfterStep;

    public VoxelFit(Protocol protocol) {
        fitsT1 = protocol.maps().contains(MapKind.T1);
        fitsR2star = protocol.maps().contains(MapKind.R2STAR);
        List<Excitation> excitations = protocol.excitations();
        int count = excitations.size();
        halfFlipRad = new double[count];
        repetitionSeconds = new double[count];
        firstContrast = new int[count + 1];
        for (int i = 0; i < count; i++) {
            halfFlipRad[i] = Math.toRadians(excitations.get(i).flipAngleDeg()) / 2;
            repetitionSeconds[i] = excitations.get(i).repetitionTimeMs() / 1e3;
            firstContrast[i + 1] =
                    firstContrast[i] + excitations.get(i).echoTimesMs().size();
        }
        List<Double> echoes = protocol.contrasts().stream()
                .map(contrast -> fitsR2star ? contrast.echoTimeMs() / 1e3 : 0)
                .toList();
        List<Double> distinct = echoes.stream().distinct().toList();
        echoSeconds = distinct.stream().mapToDouble(Double::doubleValue).toArray();
        echoOf = echoes.stream().mapToInt(distinct::indexOf).toArray();
        tanHalfFlip = new double[count];
        decay = new double[echoSeconds.length];
        amplitude = new double[count];
        logSlope = new double[count];
    }

    /** Fits from the usual start, to convergence. */
    public void fit(double[] magnitudes, double b1) {
        start(b1, START_R1_PER_SECOND, START_R2STAR_PER_SECOND);
        evaluate(magnitudes);
        for (int step = 0; step < MAX_STEPS && stepSize() > SETTLED; step++) {
            double before = explained;
            double fromR1 = r1;
            double fromR2star = r2star;
            double logR1Change = logR1Step;
            double r2starChange = r2starStep;
            for (double share = 1; share > 0.01; share /= 3) {
                moveTo(fromR1, fromR2star, share * logR1Change, share * r2starChange);
                evaluate(magnitudes);
                if (explained >= before) {
                    break;
                }
            }
        }
    }

    public void start(double b1, double r1PerSecond, double r2starPerSecond) {
        r1 = r1PerSecond;
        r2star = r2starPerSecond;
        for (int i = 0; fitsT1 && i < tanHalfFlip.length; i++) {
            tanHalfFlip[i] = tan(halfFlipRad[i] * Math.max(b1, MIN_B1));
        }
    }

    /** Takes one step from where the fit stands, and replaces the magnitudes by the model's, to first order in it. */
    public void stepAndPredict(double[] magnitudes) {
        evaluate(magnitudes);
        for (int i = 0; i < amplitude.length; i++) {
            double level = scaleAfterStep + protonDensity * logSlope[i] * logR1Step;
            for (int c = firstContrast[i]; c < firstContrast[i + 1]; c++) {
                double atEcho = level - protonDensity * echoSeconds[echoOf[c]] * r2starStep;
                magnitudes[c] = Math.max(0, amplitude[i] * decay[echoOf[c]] * atEcho);
            }
        }
        moveTo(r1, r2star, logR1Step, r2starStep);
    }

    public double r1PerSecond() {
        return r1;
    }

    public double r2starPerSecond() {
        return r2star;
    }

    /** Capped, since R2* may be zero. */
    public double t2starSeconds() {
        return Math.min(1 / r2star, MAX_T2STAR_SECONDS);
    }

    public double protonDensity() {
        return protonDensity;
    }

    private double stepSize() {
        return Math.abs(logR1Step) + Math.abs(r2starStep) / START_R2STAR_PER_SECOND;
    }

    /** (2 + d) / (2 − d) stands for exp(d): it agrees to second order, and is far cheaper. */
    private void moveTo(double fromR1, double fromR2star, double logR1Change, double r2starChange) {
        r1 = Math.clamp(fromR1 * (2 + logR1Change) / (2 - logR1Change), 1 / MAX_T1_SECONDS, 1 / MIN_T1_SECONDS);
        r2star = Math.clamp(fromR2star + r2starChange, 0, MAX_R2STAR_PER_SECOND);
    }

    /** Finds the best proton density here, and the next step. f is the model; its slopes are f u and −f t. */
    private void evaluate(double[] magnitudes) {
        Arrays.setAll(decay, j -> Math.exp(-echoSeconds[j] * r2star));
        double ff = 0, fu = 0, ft = 0, uu = 0, ut = 0, tt = 0, mf = 0, mu = 0, mt = 0;
        double e1 = 0;
        for (int i = 0; i < amplitude.length; i++) {
            double bb = 0, bbt = 0, bbtt = 0, mb = 0, mbt = 0;
            for (int c = firstContrast[i]; c < firstContrast[i + 1]; c++) {
                double b = decay[echoOf[c]];
                double bt = b * echoSeconds[echoOf[c]];
                bb += b * b;
                bbt += b * bt;
                bbtt += bt * bt;
                mb += magnitudes[c] * b;
                mbt += magnitudes[c] * bt;
            }
            if (fitsT1) {
                if (i == 0 || repetitionSeconds[i] != repetitionSeconds[i - 1]) {
                    e1 = Math.exp(-repetitionSeconds[i] * r1);
                }
                double tan = tanHalfFlip[i];
                double inverse = 1 / (1 - e1 + tan * tan * (1 + e1));
                amplitude[i] = 2 * Math.abs(tan) * (1 - e1) * inverse;
                logSlope[i] = 2 * tan * tan * inverse * repetitionSeconds[i] * r1 * e1 / (1 - e1);
            } else {
                // Without T1, each excitation has an amplitude of its own.
                amplitude[i] = mb / bb;
            }
            double a = amplitude[i];
            double au = a * logSlope[i];
            ff += a * a * bb;
            fu += a * au * bb;
            uu += au * au * bb;
            ft += a * a * bbt;
            ut += a * au * bbt;
            tt += a * a * bbtt;
            mf += a * mb;
            mu += au * mb;
            mt += a * mbt;
        }
        if (!(mf > 0)) {
            protonDensity = explained = logR1Step = r2starStep = scaleAfterStep = 0;
            return;
        }
        protonDensity = mf / ff;
        explained = mf * protonDensity;
        double meanU = fu / ff;
        double meanT = ft / ff;
        chooseStep(uu - fu * meanU, fu * meanT - ut, tt - ft * meanT, mu / protonDensity - fu, ft - mt / protonDensity);
        scaleAfterStep = protonDensity * (1 - meanU * logR1Step + meanT * r2starStep);
    }

    /** Solves the 2 × 2 normal equations within the bounds and the largest step. */
    private void chooseStep(double h11, double h12, double h22, double g1, double g2) {
        boolean freeR1 = fitsT1 && h11 > 0;
        boolean freeR2star = fitsR2star && h22 > 0;
        double determinant = h11 * h22 - h12 * h12;
        double step1 = freeR1 ? g1 / h11 : 0;
        if (freeR1 && freeR2star && determinant > 1e-9 * h11 * h22) {
            step1 = (g1 * h22 - g2 * h12) / determinant;
        }
        double lowest = Math.max(-MAX_LOG_R1_STEP, logRatio(1 / MAX_T1_SECONDS));
        double highest = Math.min(MAX_LOG_R1_STEP, logRatio(1 / MIN_T1_SECONDS));
        step1 = Math.max(lowest, Math.min(step1, highest));
        double step2 = freeR2star ? (g2 - h12 * step1) / h22 : 0;
        r2starStep = Math.max(
                -Math.min(MAX_R2STAR_STEP, r2star),
                Math.min(step2, Math.min(MAX_R2STAR_STEP, MAX_R2STAR_PER_SECOND - r2star)));
        logR1Step = freeR1 && r2starStep != step2
                ? Math.max(lowest, Math.min((g1 - h12 * r2starStep) / h11, highest))
                : step1;
    }

    /** The step that {@link #moveTo} needs to reach this R1. */
    private double logRatio(double target) {
        return 2 * (target - r1) / (target + r1);
    }

    /** A Padé approximant, good to 10⁻⁹, for the usual small angles: Math.tan would cost more than the whole step. */
    private static double tan(double angle) {
        double square = angle * angle;
        return angle < 0.5
                ? angle * (945 + square * (square - 105)) / (945 + square * (15 * square - 420))
                : Math.tan(angle);
    }
}
