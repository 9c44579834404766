package org.relaxmap.pipeline;

import java.util.List;
import java.util.Optional;
import org.relaxmap.formats.ismrmrd.Ismrmrd;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RawFormat;
import org.relaxmap.formats.twix.Twix;

/** The kinds of raw file that a job takes. */
final class RawFormats {
    /** The first that recognises a file reads it. An ISMRMRD stream has no signature, so that format comes last. */
    static final List<RawFormat> ALL = List.of(new Twix(), new Ismrmrd());

    private RawFormats() {}

    static Optional<RawFormat> of(RawFile file) {
        return ALL.stream()
                .filter(format -> file.size() > 0 && format.recognises(file))
                .findFirst();
    }
}
