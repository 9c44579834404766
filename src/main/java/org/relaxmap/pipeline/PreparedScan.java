package org.relaxmap.pipeline;

import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.Scan;
import org.relaxmap.pipeline.b1.FlipAngleCalibration;
import org.relaxmap.pipeline.options.UndersampleOption;

/** An open scan with its calibration, checked and ready for a job, a study or {@code inspect}. */
record PreparedScan(OpenScan source, Scan scan, FlipAngleCalibration calibration, Options options, Notes notes) {
    /** Beside the engine's arrays: B1 as measured, on the scan's grid, and in percent. */
    private static final int CALIBRATION_VOLUMES = 3;

    static OpenScan open(Inputs inputs, Options options, Runnable checkpoint) {
        inputs.requireReadable();
        options.scan().b1().requireMatch(!inputs.doubleAngle().isEmpty(), inputs.pulse() != null);
        return new RawReader(RawFormats.ALL, RawReader.Amendment.NONE)
                .open(
                        inputs.kspace().stream().map(InputFile::path).toList(),
                        inputs.kspace().stream().map(InputFile::name).toList(),
                        options.reading(),
                        checkpoint);
    }

    /** Keeps the calibration coarse, which is enough to judge it by. {@code notes} keep what precedes a refusal. */
    static PreparedScan toCheck(OpenScan source, Inputs inputs, Options options, Notes notes) {
        return of(source, inputs, options, FlipAngleCalibration.CHECK_VOXELS, notes);
    }

    static PreparedScan toRun(OpenScan source, Inputs inputs, Options options) {
        int voxels = Math.clamp(
                source.scan().geometry().shape().voxels(), FlipAngleCalibration.RUN_VOXELS, Integer.MAX_VALUE);
        return of(source, inputs, options, voxels, new Notes());
    }

    private static PreparedScan of(OpenScan source, Inputs inputs, Options options, int maxB1Voxels, Notes notes) {
        source.interpretations().forEach(notes::interpret);
        source.findings().forEach(notes::find);
        // A contradiction between the options and the header is refused before any work.
        var _ = options.export().identity(source.identity());
        Scan scan = UndersampleOption.apply(options.scan().undersample(), source.scan(), notes);
        Engine.check(scan);
        Caveats.missingMaps(scan.protocol(), notes);
        Caveats.spoiling(scan.protocol(), options.scan().settings().spoiling(), notes);
        var calibration = new FlipAngleCalibration(
                scan, source.identity(), inputs.b1Files(), options.scan().b1(), maxB1Voxels, notes);
        return new PreparedScan(source, scan, calibration, options, notes);
    }

    /** The options' settings, with what the header adds. */
    Settings settings(int threads) {
        return options.settings(threads)
                .withFieldStrengthT(source.header().fieldStrengthT().orElse(null));
    }

    /** Of a job, which has one method; it notes the options that this method ignores. */
    Plan plan(int threads) {
        Caveats.unusedOptions(settings(threads), notes);
        long calibrationBytes =
                CALIBRATION_VOLUMES * Float.BYTES * scan.geometry().shape().voxels();
        long memoryBytes = Engine.memoryBytes(scan, settings(threads)) + calibrationBytes;
        return new Plan(memoryBytes, scan.protocol(), notes.warnings(), source.identity());
    }
}
