package org.relaxmap.formats.raw;

import java.util.Locale;

/** The loop counters of a record, by their names in ISMRMRD. Echoes count in {@code CONTRAST}, and flip angles in {@code SET}. */
public enum Counter {
    KSPACE_ENCODING_STEP_1,
    KSPACE_ENCODING_STEP_2,
    AVERAGE,
    SLICE,
    CONTRAST,
    PHASE,
    REPETITION,
    SET,
    SEGMENT,
    USER0,
    USER1,
    USER2,
    USER3,
    USER4,
    USER5,
    USER6,
    USER7;

    /** Its name among the header's limits, and in the option {@code flipAngleCounter}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
