package org.relaxmap.engine.correction.receiver;

/** The logarithm of an amplitude, and its standard error, which is infinite if nothing was measured. */
record LogLevel(double value, double error) {
    static final LogLevel UNKNOWN = new LogLevel(0, Double.POSITIVE_INFINITY);

    boolean isKnown() {
        return Double.isFinite(value + error);
    }

    LogLevel over(LogLevel other) {
        return isKnown() && other.isKnown()
                ? new LogLevel(value - other.value, Math.hypot(error, other.error))
                : UNKNOWN;
    }

    /** Two measurements of one level. */
    LogLevel and(LogLevel other) {
        if (!isKnown() || !other.isKnown()) {
            return isKnown() ? this : other;
        }
        double own = other.error * other.error / (error * error + other.error * other.error);
        return new LogLevel(own * value + (1 - own) * other.value, error * Math.sqrt(own));
    }
}
