package org.relaxmap.pipeline;

import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.pipeline.b1.FlipAngleCalibration;
import org.relaxmap.pipeline.options.UndersampleOption;
import org.relaxmap.pipeline.regions.LabelImage;
import org.relaxmap.pipeline.results.Report;

/** An open scan with its calibration, checked and ready for a job, a study or {@code inspect}. */
record PreparedScan(
        ScanSource source,
        Acquisition scan,
        FlipAngleCalibration calibration,
        @Nullable Spoiling spoiling,
        @Nullable LabelImage labels,
        Options options,
        Notes notes) {
    /** Beside the engine's arrays: B1 as measured, on the scan's grid, and in percent. */
    private static final int CALIBRATION_VOLUMES = 3;

    /** Keeps the calibration coarse, which is enough to judge it by. {@code notes} keep what precedes a refusal. */
    static PreparedScan toCheck(ScanSource source, Inputs inputs, Options options, Notes notes) {
        return of(source, inputs, options, FlipAngleCalibration.CHECK_VOXELS, notes);
    }

    static PreparedScan toRun(ScanSource source, Inputs inputs, Options options) {
        int voxels = Math.clamp(
                source.scan().geometry().shape().voxels(), FlipAngleCalibration.RUN_VOXELS, Integer.MAX_VALUE);
        return of(source, inputs, options, voxels, new Notes());
    }

    private static PreparedScan of(ScanSource source, Inputs inputs, Options options, int maxB1Voxels, Notes notes) {
        source.interpretations().forEach(notes::interpret);
        source.findings().forEach(notes::find);
        // A contradiction between the options and the header is refused before any work.
        var _ = options.export().identity(source.identity());
        Acquisition scan = source.scan();
        if (scan instanceof Scan raw) {
            Scan sampled = UndersampleOption.apply(options.scan().undersample(), raw, notes);
            Engine.check(sampled);
            scan = sampled;
        }
        Caveats.missingMaps(scan.protocol(), notes);
        Spoiling spoiling = SpoilingChoice.of(options.scan(), source, notes);
        var calibration = new FlipAngleCalibration(
                scan,
                source.slab().orElse(null),
                source.identity(),
                inputs.b1Files(),
                options.scan().b1(),
                maxB1Voxels,
                notes);
        LabelImage labels =
                inputs.labels().isEmpty() ? null : new LabelImage(ImageChoice.given(inputs.labels()), scan.geometry());
        if (labels != null && scan.protocol().maps().isEmpty()) {
            notes.caution(FindingKind.OPTION_UNUSED, "The labels have no effect, since this scan gives no maps.");
            labels = null;
        }
        return new PreparedScan(source, scan, calibration, spoiling, labels, options, notes);
    }

    /** The options' settings, with what the header adds. */
    Settings settings(int threads) {
        return options.settings(threads)
                .withFieldStrengthT(source.header().fieldStrengthT().orElse(null))
                .withAgeYears(options.export().identity(source.identity()).ageYears(LocalDate.now(ZoneOffset.UTC)))
                .withSpoiling(spoiling)
                .withSlabProfile(calibration.slabProfile())
                .withB1IsProfileOnly(!calibration.correctsB1());
    }

    /** What makes the maps, as the report calls it. */
    String method() {
        return scan instanceof Scan ? options.method().id() : Report.IMAGE_FIT;
    }

    /** Of a job, which has one method; it notes the options that this method ignores. */
    Plan plan(int threads) {
        if (scan instanceof Scan) {
            Caveats.unusedOptions(settings(threads), notes);
        } else {
            Caveats.unusedOnImages(options, notes);
        }
        long calibrationBytes =
                CALIBRATION_VOLUMES * Float.BYTES * scan.geometry().shape().voxels();
        long memoryBytes = Engine.memoryBytes(scan, settings(threads))
                + calibrationBytes
                + (labels == null ? 0 : labels.memoryBytes());
        return new Plan(memoryBytes, scan.protocol(), notes.warnings(), source.identity());
    }
}
