package org.relaxmap.formats.dicom;

/** How values are stored in 16 unsigned bits: value = intercept + step × level, with a power of ten as the step. */
record Levels(double step, double intercept) {
    static final int HIGHEST = 0xFFFF;

    /** A few wild voxels may coarsen the step only until it is this share of the typical value. */
    private static final double COARSEST_SHARE = 0.01;

    static Levels covering(ValueRange range, double finestStep) {
        double span = Math.max(range.highest(), range.typical()) - range.lowest();
        // One level is spare, for rounding the intercept down.
        double covering = Math.ceil(Math.log10(span / (HIGHEST - 1)));
        double coarsest = Math.floor(Math.log10(COARSEST_SHARE * Math.max(range.typical(), -range.lowest())));
        double step = Math.max(finestStep, Math.pow(10, Math.min(covering, coarsest)));
        return new Levels(step, step * Math.floor(range.lowest() / step));
    }

    int level(double value) {
        return Math.clamp(Math.round((value - intercept) / step), 0, HIGHEST);
    }

    boolean saturates(double value) {
        return Math.round((value - intercept) / step) > HIGHEST;
    }

    double ceiling() {
        return intercept + step * HIGHEST;
    }
}
