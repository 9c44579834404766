package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.pipeline.results.ResultNames;

/** Input files and options in, result files out. */
public final class Pipeline {
    private Pipeline() {}

    /**
     * Refuses what the headers already show to be wrong. It is quick, and needs little memory.
     *
     * @throws org.relaxmap.mri.BadInputException naming the cause and the remedy
     */
    public static Plan check(Inputs inputs, Options options) {
        try (ScanSource source = ScanOpener.open(inputs, options, () -> {})) {
            return PreparedScan.toCheck(source, inputs, options, new Notes())
                    .plan(Runtime.getRuntime().availableProcessors());
        }
    }

    /**
     * Reconstructs a scan into {@code outDir}, which is made if need be. The results replace all those of an earlier
     * run there; a run that fails leaves the folder's files as they were.
     *
     * @throws org.relaxmap.mri.BadInputException naming the cause and the remedy
     * @throws org.relaxmap.engine.DivergedException if the iteration diverges
     * @throws TooLittleMemoryException at once, if the heap could never hold the job
     * @throws UncheckedIOException if the results cannot be written
     */
    public static Outcome run(Inputs inputs, Options options, Path outDir, int threads, Listener listener) {
        var meter = new ProgressMeter(listener, System::nanoTime);
        meter.opening(0);
        inputs.requireReadable();
        try (meter;
                var checksums = new Checksums(inputs.all());
                ScanSource source = ScanOpener.open(inputs, options, listener::checkpoint)) {
            meter.opening(0.6);
            return new PipelineRun(PreparedScan.toRun(source, inputs, options), inputs, threads, meter)
                    .into(outDir, checksums);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a run has finished in this folder. */
    public static boolean holdsResults(Path folder) {
        return OutputFolder.holdsRun(folder, ResultNames.REPORT);
    }
}
