package org.relaxmap.mri.signal;

import java.util.Set;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

/**
 * The magnitude of an ideally spoiled gradient echo in its steady state, from one compartment: proton density, times
 * what has {@link #recover recovered} before each pulse, times the {@link #decay} up to the echo. No other class states
 * it. Throughout, {@code b1} is the true flip angle over the nominal one.
 */
public record SignalModel(Protocol protocol) {
    /** Beyond the slab's edge B1 falls to zero, where the model is singular. A fit takes no less. */
    public static final double MIN_B1 = 0.02;

    /** How far saturation falls short of B1 squared, for the hMRI toolbox's pulse: a Gaussian of 220°, 2 kHz off resonance, at 3 T. */
    private static final double MT_SHORTFALL = 0.4;

    /**
     * @param amplitude the signal just after the pulse, for a proton density of 1
     * @param t1LogSlope the slope of its logarithm in T1, per second
     * @param saturationLogSlope and in the saturation
     */
    public record Recovery(double amplitude, double t1LogSlope, double saturationLogSlope) {}

    /** Whether there are more contrasts than unknowns; if not, the model fits any magnitudes and tells nothing. */
    public boolean isOverdetermined() {
        Set<Parameter> parameters = protocol.parameters();
        boolean fitsT1 = parameters.contains(Parameter.T1);
        // An excitation that T1 does not account for has an amplitude of its own, which stands for any saturation.
        long amplitudes = protocol.excitations().stream()
                .filter(e -> !fitsT1 || e.mtPulse())
                .count();
        long shared = parameters.stream()
                .filter(each -> each != Parameter.MT_SATURATION)
                .count();
        return shared > 0 && protocol.contrasts().size() > shared + amplitudes;
    }

    public static double signal(Contrast contrast, Voxel voxel, double b1) {
        double saturation = contrast.mtPulse() ? voxel.mtSaturation() : 0;
        return voxel.protonDensity()
                * recover(contrast.flipAngleDeg(), contrast.repetitionTimeMs(), voxel.t1Seconds(), saturation, b1)
                        .amplitude()
                * decay(contrast.echoTimeMs(), voxel.r2starPerSecond());
    }

    /** With the exact form of Helms et al. (MRM 60:1396, 2008) for the {@code saturation}, which is 0 without an MT pulse. */
    public static Recovery recover(
            double flipAngleDeg, double repetitionTimeMs, double t1Seconds, double saturation, double b1) {
        double cos = Math.cos(Math.toRadians(flipAngleDeg) * b1);
        double kept = (1 - saturation) * cos;
        double seconds = repetitionTimeMs / 1e3;
        double e1 = Math.exp(-seconds / t1Seconds);
        return new Recovery(
                Math.sqrt(1 - cos * cos) * (1 - e1) / (1 - e1 * kept),
                (kept - 1) / ((1 - e1) * (1 - e1 * kept)) * e1 * seconds / (t1Seconds * t1Seconds),
                -e1 * cos / (1 - e1 * kept));
    }

    /** The saturation, within its bounds, that gives a run this {@link Recovery#amplitude}. */
    public static double saturation(Excitation run, double amplitude, double t1Seconds, double b1) {
        Recovery plain = recover(run.flipAngleDeg(), run.repetitionTimeMs(), t1Seconds, 0, Math.max(b1, MIN_B1));
        // The inverse of the amplitude is linear in the saturation.
        double saturation = (1 - plain.amplitude() / amplitude) / plain.saturationLogSlope();
        return Double.isNaN(saturation) ? 0 : Parameter.MT_SATURATION.clamp(saturation);
    }

    /** The saturation in a transmit field over that in the nominal one. The MT pulse selects no slab, so leave out its profile. */
    public static double saturationScale(double transmit) {
        return transmit * transmit * (1 - MT_SHORTFALL * transmit) / (1 - MT_SHORTFALL);
    }

    /** The slope of its logarithm in R2* is minus the echo time. */
    public static double decay(double echoTimeMs, double r2starPerSecond) {
        return Math.exp(-echoTimeMs / 1e3 * r2starPerSecond);
    }

    /** The {@link Recovery} of n voxels, in loops that the compiler vectorises: amplitudes a, and slopes u of log a in log R1. */
    static void recover(Excitation excitation, double[] r1, double[] b1, double[] a, double[] u, int n) {
        double seconds = excitation.repetitionTimeMs() / 1e3;
        relax(seconds, r1, u, n);
        double eighth = Math.toRadians(excitation.flipAngleDeg()) / 8;
        for (int v = 0; v < n; v++) {
            // The tangent of half the flip angle: a Padé approximant, whose angle is then doubled twice.
            double angle = eighth * Math.max(b1[v], MIN_B1);
            double square = angle * angle;
            double sin = angle * (945 + square * (square - 105));
            double cos = 945 + square * (15 * square - 420);
            double sin2 = 2 * sin * cos;
            double cos2 = cos * cos - sin * sin;
            a[v] = Math.abs(2 * sin2 * cos2 / (cos2 * cos2 - sin2 * sin2));
        }
        for (int v = 0; v < n; v++) {
            double tan = a[v];
            double e1 = u[v];
            double recovered = 1 - e1;
            double twice = 2 * tan / (recovered + tan * tan * (1 + e1));
            a[v] = twice * recovered;
            u[v] = twice * tan * seconds * r1[v] * e1 / recovered;
        }
    }

    /** exp(−seconds × rate), as the 64th power of a series; good to 10⁻⁹ of 1. Math.exp is not vectorised. */
    static void relax(double seconds, double[] rate, double[] result, int n) {
        for (int v = 0; v < n; v++) {
            double x = seconds / 64 * rate[v];
            double p = 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120)))));
            p *= p;
            p *= p;
            p *= p;
            p *= p;
            p *= p;
            result[v] = 1 / (p * p);
        }
    }
}
