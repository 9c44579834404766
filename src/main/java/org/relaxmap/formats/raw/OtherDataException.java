package org.relaxmap.formats.raw;

import org.relaxmap.mri.BadInputException;

/** A sound file that is no gradient-echo scan, such as an EPI scan. In a folder it is passed over, and a damaged one is not. */
public final class OtherDataException extends BadInputException {
    public OtherDataException(String message) {
        super(message);
    }
}
