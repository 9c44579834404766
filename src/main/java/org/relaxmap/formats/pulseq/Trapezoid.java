package org.relaxmap.formats.pulseq;

/** A gradient on one axis. Its delay counts from the start of its block. */
record Trapezoid(double hzPerM, int riseUs, int flatUs, int fallUs, int delayUs) {
    static final Trapezoid NONE = new Trapezoid(0, 0, 0, 0, 0);

    /** In cycles a metre. */
    double area() {
        return areaUntil(endUs());
    }

    double areaUntil(double timeUs) {
        double sinceUs = timeUs - delayUs;
        double risenUs = Math.clamp(sinceUs, 0, riseUs);
        double fallenUs = Math.clamp(sinceUs - riseUs - flatUs, 0, fallUs);
        double fullUs = risenUs * risenUs / (2.0 * Math.max(1, riseUs))
                + Math.clamp(sinceUs - riseUs, 0, flatUs)
                + fallenUs * (1 - fallenUs / (2.0 * Math.max(1, fallUs)));
        return hzPerM * fullUs / 1e6;
    }

    boolean isOn(double fromUs, double toUs) {
        return hzPerM != 0 && fromUs < endUs() && toUs > delayUs;
    }

    boolean isConstant(double fromUs, double toUs) {
        return !isOn(fromUs, toUs) || (fromUs >= delayUs + riseUs && toUs <= delayUs + riseUs + flatUs);
    }

    int endUs() {
        return delayUs + riseUs + flatUs + fallUs;
    }
}
