package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.relaxmap.formats.ismrmrd.Ismrmrd;
import org.relaxmap.formats.ismrmrd.OpenScan;

/** Input files and options in, result files out. */
public final class Pipeline {
    private Pipeline() {}

    /**
     * Refuses what the headers already show to be wrong. It is quick, and needs little memory.
     *
     * @throws org.relaxmap.mri.BadInputException naming the cause and the remedy
     */
    public static Plan check(Inputs inputs, Options options) {
        try (OpenScan source = open(inputs, options, () -> {})) {
            return new Job(source, inputs, options, Calibration.CHECK_VOXELS)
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
        try (var checksums = Checksums.start(inputs.all());
                OpenScan source = open(inputs, options, listener::checkpoint)) {
            meter.opening(0.6);
            int b1Voxels =
                    Math.clamp(source.scan().geometry().shape().voxels(), Calibration.RUN_VOXELS, Integer.MAX_VALUE);
            return new Job(source, inputs, options, b1Voxels).run(outDir, threads, meter, checksums);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a run has finished in this folder. */
    public static boolean holdsResults(Path folder) {
        return Files.exists(folder.resolve(Results.REPORT));
    }

    static OpenScan open(Inputs inputs, Options options, Runnable checkpoint) {
        inputs.requireReadable();
        options.calibration().requireMatch(inputs);
        return Ismrmrd.open(
                inputs.kspace().stream().map(InputFile::path).toList(),
                inputs.kspace().stream().map(InputFile::name).toList(),
                options.reading(),
                checkpoint);
    }
}
