package org.relaxmap.pipeline;

import java.nio.file.Path;

/** Input files and options in, result files out. */
public final class Pipeline {
    private Pipeline() {}

    /**
     * Refuses what the headers already show to be wrong. It is quick, and needs little memory.
     *
     * @throws org.relaxmap.mri.BadInputException naming the cause and the remedy
     */
    public static Plan check(Inputs inputs, Options options) {
        inputs.requireReadable();
        throw new UnsupportedOperationException("The reader is not built yet");
    }

    /**
     * Reconstructs a scan into {@code outDir}, which is made if need be.
     *
     * @throws org.relaxmap.mri.BadInputException naming the cause and the remedy
     * @throws org.relaxmap.engine.DivergedException if the iteration diverges
     * @throws java.io.UncheckedIOException if the results cannot be written
     */
    public static Outcome run(Inputs inputs, Options options, Path outDir, int threads, Listener listener) {
        inputs.requireReadable();
        throw new UnsupportedOperationException("The reader is not built yet");
    }
}
