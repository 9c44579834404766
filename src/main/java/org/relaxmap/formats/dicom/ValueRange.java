package org.relaxmap.formats.dicom;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * The spread of a map's values, in its DICOM unit.
 *
 * @param lowest at most 0, the value outside the mask
 * @param typical the median of the positive values, or 1 when there are none
 * @param windowTop what a window that starts at 0 shows as white
 */
record ValueRange(double lowest, double highest, double typical, double windowTop) {
    /** Fluid and noise reach far above tissue, and must not leave it dark. */
    private static final double MAX_WINDOW = 2.5;

    /** A narrower window is drawn wrongly by viewers that know only the default window function. */
    private static final double NARROWEST_WINDOW = 10;

    static ValueRange of(float[] values, double factor) {
        float[] sorted = values.clone();
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        if (!Float.isFinite(sorted[0]) || !Float.isFinite(sorted[last])) {
            throw new IllegalArgumentException("A map must be finite everywhere");
        }
        double lowest = Math.min(0, sorted[0] * factor);
        int found = Arrays.binarySearch(sorted, Float.MIN_NORMAL);
        int firstPositive = found < 0 ? -found - 1 : found;
        if (firstPositive > last) {
            return new ValueRange(lowest, 0, 1, 1);
        }
        double median = sorted[firstPositive + (last - firstPositive) / 2] * factor;
        double nearTop = sorted[firstPositive + (int) (0.99 * (last - firstPositive))] * factor;
        return new ValueRange(lowest, sorted[last] * factor, median, Math.min(1.1 * nearTop, MAX_WINDOW * median));
    }

    /** The least power of ten that makes the window wide enough for every viewer. */
    double gainForAnyViewer() {
        return Math.pow(10, Math.max(0, Math.ceil(Math.log10(NARROWEST_WINDOW / windowTop))));
    }

    DataSet window(double gain) {
        double width =
                BigDecimal.valueOf(windowTop * gain).round(new MathContext(3)).doubleValue();
        DataSet window = new DataSet().decimal(Tag.WINDOW_CENTER, width / 2).decimal(Tag.WINDOW_WIDTH, width);
        // The default function takes 1 off the width.
        return width < NARROWEST_WINDOW ? window.text(Tag.VOI_LUT_FUNCTION, "LINEAR_EXACT") : window;
    }
}
