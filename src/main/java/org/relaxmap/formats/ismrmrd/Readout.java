package org.relaxmap.formats.ismrmrd;

import java.nio.ByteBuffer;
import org.relaxmap.mri.BadInputException;

/** How a record's samples are laid out. A scan has few of these, which its records share. */
record Readout(
        Role role,
        boolean reversed,
        int samples,
        int coils,
        int discardPre,
        int discardPost,
        int centreSample,
        int encoding,
        boolean hasTrajectory,
        float dwellUs) {
    static Readout of(ByteBuffer header) {
        long flags = header.getLong(AcquisitionField.FLAGS.offset());
        if ((flags & Role.COMPRESSED) != 0) {
            throw new BadInputException("The samples are compressed (flags 53 to 56), which Relaxmap does not read. "
                    + "Save the scan without compression.");
        }
        return new Readout(
                Role.of(flags),
                (flags & Role.REVERSED) != 0,
                header.getChar(AcquisitionField.NUMBER_OF_SAMPLES.offset()),
                header.getChar(AcquisitionField.ACTIVE_CHANNELS.offset()),
                header.getChar(AcquisitionField.DISCARD_PRE.offset()),
                header.getChar(AcquisitionField.DISCARD_POST.offset()),
                header.getChar(AcquisitionField.CENTER_SAMPLE.offset()),
                header.getChar(AcquisitionField.ENCODING_SPACE_REF.offset()),
                header.getChar(AcquisitionField.TRAJECTORY_DIMENSIONS.offset()) > 0,
                header.getFloat(AcquisitionField.SAMPLE_TIME_US.offset()));
    }

    /** How many samples remain after the discarded ones. */
    int kept() {
        return samples - discardPre - discardPost;
    }

    long bytes() {
        return 2L * Float.BYTES * samples * coils;
    }
}
