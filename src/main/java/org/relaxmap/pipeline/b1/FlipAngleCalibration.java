package org.relaxmap.pipeline.b1;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.B1Fields;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.options.B1Options;

/** A job's flip-angle calibration: the measured transmit field, times the slab's profile. Either may be absent. */
public final class FlipAngleCalibration {
    /** Finer than any transmit field needs. A larger scan keeps as many as it has itself. */
    public static final int RUN_VOXELS = 1 << 23;

    /** Enough to judge a map by, in a few megabytes. */
    public static final int CHECK_VOXELS = 1 << 19;

    private final Geometry grid;
    private final MeasuredB1.@Nullable TransmitField field;
    private final double @Nullable [] profile;
    private final @Nullable Double smoothingMm;
    private final boolean used;
    private final @Nullable B1Doubts doubts;

    /**
     * Reads and checks the files, keeping at most {@code maxVoxels} of each.
     *
     * @param played the pulse of the scan's sequence, where that is known; the option {@code pulse} overrides it
     */
    public FlipAngleCalibration(
            Acquisition scan,
            @Nullable SlabSelection played,
            Identity patient,
            B1Files files,
            B1Options options,
            int maxVoxels,
            Notes notes) {
        grid = scan.geometry();
        smoothingMm = options.b1SmoothingMm();
        field = new B1Reader(new MeasuredB1(grid, options, notes), options, patient, maxVoxels, notes).read(files);
        if (field != null && field.gaps() > 0) {
            notes.interpret("B1 was zero, missing or out of range in " + field.gaps() + " of its "
                    + field.ratio().values().length + " voxels, which were filled from their neighbours.");
        }
        boolean givesT1 = scan.protocol().maps().contains(MapKind.T1);
        if (options.pulse() != null) {
            profile = SlabProfile.of(scan, options.pulse(), files.pulse(), notes);
        } else {
            profile = played != null && givesT1 ? SlabProfile.of(scan, played, notes) : null;
        }

        boolean given = field != null || profile != null;
        used = givesT1 && given;
        doubts = used && field != null ? new B1Doubts(field, grid, notes) : null;
        if (doubts != null) {
            doubts.asMeasured();
        }
        if (givesT1 && field == null) {
            notes.find(
                    Finding.of(
                            FindingKind.B1_MISSING,
                            Finding.Severity.DOUBTFUL,
                            "No B1 map was given, and a flip angle that is 10 % off moves T1 by about 20 %. The field's shape is estimated if the maps show a brain, but its scale cannot be; otherwise T1 and proton density stay uncorrected. Give a B1 map."));
        } else if (given && !givesT1) {
            notes.caution(
                    FindingKind.OPTION_UNUSED, "The flip-angle calibration was not used, since this scan gives no T1.");
        }
    }

    /** The true flip angle over the nominal one on the scan's grid, or null where there is none to use. */
    public @Nullable Volume ratio(Runnable checkpoint) {
        if (!used) {
            return null;
        }
        Volume ratio;
        if (field == null) {
            ratio = Volume.zeros(grid);
            Arrays.fill(ratio.values(), 1);
        } else {
            ratio = onScanGrid(field, checkpoint);
        }
        if (profile != null) {
            float[] values = ratio.values();
            int plane = values.length / profile.length;
            for (int i = 0; i < values.length; i++) {
                values[i] *= (float) profile[i / plane];
            }
        }
        return ratio;
    }

    private Volume onScanGrid(MeasuredB1.TransmitField b1, Runnable checkpoint) {
        if (b1.gaps() > 0) {
            B1Fields.fillGaps(b1.ratio());
        }
        checkpoint.run();
        if (smoothingMm != null && smoothingMm > 0) {
            B1Fields.smooth(b1.ratio(), smoothingMm, checkpoint);
        }
        return b1.ratio().resampledTo(grid);
    }

    /** The factor of {@link #ratio} in each partition that is the slab's profile; empty if none was simulated. */
    public List<Double> slabProfile() {
        return used && profile != null ? Arrays.stream(profile).boxed().toList() : List.of();
    }

    /** Whether T1 is corrected by a measured field, and not by a slab profile alone. */
    public boolean correctsB1() {
        return used && field != null;
    }

    /** For maps that show no brain, whose white matter would have told whether the B1 map lies in its place. */
    public void judgePlacement() {
        if (doubts != null) {
            doubts.unconfirmed();
        }
    }

    /** Finds whether the mask has a B1 that was extended to it and not measured, or a noisy one. */
    public void judgeWithin(Volume mask) {
        if (doubts != null) {
            doubts.within(mask);
        }
    }
}
