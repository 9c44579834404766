package org.relaxmap.mri.signal;

import org.relaxmap.mri.Parameter;

/** A value for each {@link Parameter}. */
public record Voxel(double protonDensity, double t1Seconds, double r2starPerSecond, double mtSaturation) {
    public static final Voxel TYPICAL = new Voxel(
            Parameter.PROTON_DENSITY.typical(),
            Parameter.T1.typical(),
            Parameter.R2STAR.typical(),
            Parameter.MT_SATURATION.typical());

    /** One that no MT pulse saturates. */
    public Voxel(double protonDensity, double t1Seconds, double r2starPerSecond) {
        this(protonDensity, t1Seconds, r2starPerSecond, 0);
    }

    public double get(Parameter parameter) {
        return switch (parameter) {
            case PROTON_DENSITY -> protonDensity;
            case T1 -> t1Seconds;
            case R2STAR -> r2starPerSecond;
            case MT_SATURATION -> mtSaturation;
        };
    }
}
