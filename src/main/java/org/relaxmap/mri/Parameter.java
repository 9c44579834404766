package org.relaxmap.mri;

/** What the signal model takes a voxel's tissue to be. Each has bounds within which it is fitted. */
public enum Parameter {
    /** In the unit of the images. */
    PROTON_DENSITY(0, 1, Double.POSITIVE_INFINITY),
    /** In seconds. The lower bound is far below any tissue, for phantoms and contrast agent. */
    T1(0.01, 1.2, 10),
    /** Per second. */
    R2STAR(0, 20, 250),
    /** The share of the longitudinal magnetisation that one MT pulse takes. */
    MT_SATURATION(0, 0.012, 0.2);

    private static final double NEAR = 0.02;

    private final double min;
    private final double typical;
    private final double max;

    Parameter(double min, double typical, double max) {
        this.min = min;
        this.typical = typical;
        this.max = max;
    }

    public double min() {
        return min;
    }

    /** About that of a brain. A fit starts from it, and keeps it where the protocol says nothing. */
    public double typical() {
        return typical;
    }

    public double max() {
        return max;
    }

    /** Whether a fit that ended here measured nothing. Zero is no such limit: noise alone takes water's R2* there. */
    public boolean isAtLimit(double value) {
        return value > (1 - NEAR) * max || (value > 0 && value < (1 + NEAR) * min);
    }

    public double clamp(double value) {
        return Math.clamp(value, min, max);
    }
}
