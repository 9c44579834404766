package org.relaxmap.formats.raw;

import java.util.Map;
import org.relaxmap.mri.BadInputException;

/**
 * The k-space that some records fill.
 *
 * @param encoded with all oversampling, and with the lines that were skipped
 * @param recon what the images should cover
 * @param limits of the counters that run past zero
 * @param trajectory in lower case, and empty if not stated
 */
public record StatedEncoding(
        Space encoded,
        Space recon,
        Map<Counter, CounterRange> limits,
        Calibration calibration,
        String trajectory,
        boolean multiband) {
    public static final String CARTESIAN = "cartesian";

    /** Along the read-out, the lines and the partitions. */
    public record Space(Extent x, Extent y, Extent z) {}

    /** One axis of a space. Zero means not stated. */
    public record Extent(int size, double fovMm) {}

    /** The values that are announced for a counter. A centre of zero is not stated. */
    public record CounterRange(int minimum, int maximum, int centre) {
        public int count() {
            return maximum - minimum + 1;
        }
    }

    /** Whether the calibration lines were played by the scan's own sequence, and so are image data too. */
    public enum Calibration {
        EMBEDDED,
        SEPARATE,
        UNSTATED
    }

    public static BadInputException notCartesian(String evidence) {
        return new OtherDataException("The trajectory is non-Cartesian: " + evidence + ". Relaxmap reconstructs "
                + "Cartesian scans only; acquire one, or regrid this one with another tool. If it is Cartesian after all, "
                + "correct the file's trajectory.");
    }
}
