package org.relaxmap.mri;

/** The sequence settings of one image. A value that the scan does not state is NaN. */
public record Contrast(double flipAngleDeg, double repetitionTimeMs, double echoTimeMs) {
    /**
     * The magnitude of an ideally spoiled gradient echo in its steady state, from one compartment.
     *
     * @param b1 the true flip angle over the nominal one
     */
    public double signal(double protonDensity, double t1Seconds, double r2starPerSecond, double b1) {
        double angle = Math.toRadians(flipAngleDeg) * b1;
        double e1 = Math.exp(-repetitionTimeMs / 1e3 / t1Seconds);
        double steadyState = Math.sin(angle) * (1 - e1) / (1 - e1 * Math.cos(angle));
        return protonDensity * steadyState * Math.exp(-echoTimeMs / 1e3 * r2starPerSecond);
    }
}
