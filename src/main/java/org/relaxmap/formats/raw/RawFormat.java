package org.relaxmap.formats.raw;

import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/** A kind of file that holds raw k-space. It says what the file states, and the reader judges and assembles that. */
public interface RawFormat {
    /** By its content, at a glance. The file is not empty. */
    boolean recognises(RawFile file);

    /**
     * Indexes the records, and leaves their samples in the file. The reader puts the file's name before a refusal.
     *
     * @throws BadInputException if the file is damaged, or of a kind that cannot be reconstructed
     */
    List<Measurement> read(RawFile file, Budget budget, Notes notes);
}
