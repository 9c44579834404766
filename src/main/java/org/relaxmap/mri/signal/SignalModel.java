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

    /**
     * @param amplitude the signal just after the pulse, for a proton density of 1
     * @param t1LogSlope the slope of its logarithm in T1, per second
     */
    public record Recovery(double amplitude, double t1LogSlope) {}

    /** Whether there are more contrasts than unknowns; if not, the model fits any magnitudes and tells nothing. */
    public boolean isOverdetermined() {
        Set<Parameter> parameters = protocol.parameters();
        // Without T1, each excitation has an amplitude of its own.
        int amplitudes =
                parameters.contains(Parameter.T1) ? 0 : protocol.excitations().size();
        return !parameters.isEmpty() && protocol.contrasts().size() > parameters.size() + amplitudes;
    }

    public static double signal(Contrast contrast, Voxel voxel, double b1) {
        return voxel.protonDensity()
                * recover(contrast.flipAngleDeg(), contrast.repetitionTimeMs(), voxel.t1Seconds(), b1)
                        .amplitude()
                * decay(contrast.echoTimeMs(), voxel.r2starPerSecond());
    }

    public static Recovery recover(double flipAngleDeg, double repetitionTimeMs, double t1Seconds, double b1) {
        double cos = Math.cos(Math.toRadians(flipAngleDeg) * b1);
        double seconds = repetitionTimeMs / 1e3;
        double e1 = Math.exp(-seconds / t1Seconds);
        return new Recovery(
                Math.sqrt(1 - cos * cos) * (1 - e1) / (1 - e1 * cos),
                (cos - 1) / ((1 - e1) * (1 - e1 * cos)) * e1 * seconds / (t1Seconds * t1Seconds));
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
