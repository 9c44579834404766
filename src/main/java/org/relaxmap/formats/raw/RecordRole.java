package org.relaxmap.formats.raw;

import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Named;

/** What a record is for. Only noise, imaging and calibration records are read. */
public enum RecordRole implements Named {
    NOISE,
    NAVIGATOR,
    PHASE_CORRECTION,
    FEEDBACK,
    DUMMY,
    COIL_CORRECTION,
    PHASE_STABILISATION,
    /** A line of the images, even if it serves for calibration too. */
    IMAGING,
    CALIBRATION;

    boolean isUsed() {
        return this == NOISE || this == IMAGING || this == CALIBRATION;
    }

    public String count(long records) {
        return Notes.count(records, id() + " record");
    }
}
