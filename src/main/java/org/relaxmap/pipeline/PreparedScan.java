package org.relaxmap.pipeline;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.Pulseq;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.pipeline.b1.FlipAngleCalibration;
import org.relaxmap.pipeline.options.UndersampleOption;

/** An open scan with its calibration, checked and ready for a job, a study or {@code inspect}. */
record PreparedScan(
        OpenScan source,
        Scan scan,
        FlipAngleCalibration calibration,
        @Nullable Spoiling spoiling,
        Options options,
        Notes notes) {
    /** Beside the engine's arrays: B1 as measured, on the scan's grid, and in percent. */
    private static final int CALIBRATION_VOLUMES = 3;

    static OpenScan open(Inputs inputs, Options options, Runnable checkpoint) {
        inputs.requireReadable();
        options.scan().b1().requireMatch(!inputs.doubleAngle().isEmpty(), inputs.pulse() != null);
        List<InputFile> sequences = inputs.kspace().stream()
                .filter(file -> Pulseq.isSequence(file.path()))
                .toList();
        List<InputFile> raw = inputs.kspace().stream()
                .filter(file -> !sequences.contains(file))
                .toList();
        if (raw.isEmpty()) {
            throw new BadInputException(sequences.getFirst().name()
                    + " is a Pulseq sequence, and holds no data. Give it together with the raw file of its scan.");
        }
        var pulseq = new Pulseq(
                sequences.stream()
                        .map(file -> new Pulseq.Given(file.path(), file.name()))
                        .toList(),
                options.reading(),
                checkpoint);
        return new RawReader(RawFormats.ALL, pulseq)
                .open(
                        raw.stream().map(InputFile::path).toList(),
                        raw.stream().map(InputFile::name).toList(),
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
        Spoiling spoiling = SpoilingChoice.of(options.scan(), source, notes);
        var calibration = new FlipAngleCalibration(
                scan,
                source.stated().slab().orElse(null),
                source.identity(),
                inputs.b1Files(),
                options.scan().b1(),
                maxB1Voxels,
                notes);
        return new PreparedScan(source, scan, calibration, spoiling, options, notes);
    }

    /** The options' settings, with what the header adds. */
    Settings settings(int threads) {
        return options.settings(threads)
                .withFieldStrengthT(source.header().fieldStrengthT().orElse(null))
                .withAgeYears(options.export().identity(source.identity()).ageYears(LocalDate.now(ZoneOffset.UTC)))
                .withSpoiling(spoiling)
                .withB1IsProfileOnly(!calibration.correctsB1());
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
