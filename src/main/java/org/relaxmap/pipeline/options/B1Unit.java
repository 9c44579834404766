package org.relaxmap.pipeline.options;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Named;

/** What the values of a B1 map stand for. */
public enum B1Unit implements Named {
    RATIO(1, false),
    PERCENT(100, false),
    DEGREES(1, true),
    /** As Siemens' tfl_b1map stores them. */
    DEGREES_X10(10, true);

    private final double factor;
    private final boolean angle;

    B1Unit(double factor, boolean angle) {
        this.factor = factor;
        this.angle = angle;
    }

    public boolean isAngle() {
        return angle;
    }

    /** The stored value at which the flip angle is as prescribed. */
    public double nominalValue(@Nullable Double nominalAngleDeg) {
        return angle ? factor * Objects.requireNonNull(nominalAngleDeg) : factor;
    }
}
