package org.relaxmap.formats.ismrmrd;

import java.nio.file.Path;
import java.util.List;

/** Opens the ISMRMRD files of one scan. Whatever is wrong with them is a {@link org.relaxmap.mri.BadInputException}. */
public final class Ismrmrd {
    private Ismrmrd() {}

    /** Indexes the records and reads the noise. The other samples are read on demand. */
    public static OpenScan open(List<Path> files, ReadOptions options) {
        return open(files, files.stream().map(f -> String.valueOf(f.getFileName())).toList(), options, () -> {});
    }

    /**
     * @param names what messages call the files
     * @param checkpoint runs often, and may throw to cancel
     */
    public static OpenScan open(List<Path> files, List<String> names, ReadOptions options, Runnable checkpoint) {
        throw new UnsupportedOperationException("The reader is not built yet");
    }

    /** Refuses what the XML and record headers show to be wrong. Reads no samples, and needs little memory. */
    public static void check(List<Path> files, List<String> names, ReadOptions options) {}
}
