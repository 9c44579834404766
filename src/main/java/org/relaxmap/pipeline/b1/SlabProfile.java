package org.relaxmap.pipeline.b1;

import static org.relaxmap.formats.Notes.figure;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Pulse;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;
import org.relaxmap.pipeline.options.B1Options.PulseOptions;

/** Lays the slab-selective pulse's profile across a scan's partitions. */
final class SlabProfile {
    /** Outside the slab there is no signal to fit, but the fit must not divide by zero. */
    private static final double FLOOR = 0.01;

    private static final double SMALL_ANGLE_DEG = 1;

    private SlabProfile() {}

    /** The flip angle in each partition, over the nominal one. */
    static double[] of(Acquisition scan, PulseOptions options, @Nullable NamedFile waveform, Notes notes) {
        if (!scan.isSlab()) {
            throw new BadInputException(
                    "Option \"pulse\" is for 3-D scans: a 2-D scan does not resolve its slice profile. Remove the option.");
        }
        Pulse.Window window = Objects.requireNonNullElse(options.window(), Pulse.Window.HANN);
        Pulse pulse = waveform != null
                ? WaveformFile.read(waveform, notes)
                : Pulse.sinc(Objects.requireNonNull(options.timeBandwidth()), window);
        double timeBandwidth = Objects.requireNonNullElseGet(options.timeBandwidth(), pulse::timeBandwidth);
        double angleDeg = Objects.requireNonNullElseGet(options.flipAngleDeg(), () -> meanFlipAngleDeg(scan));
        double offsetMm = Objects.requireNonNullElse(options.offsetMm(), 0.0);

        double[] profile = across(
                scan.geometry(),
                new SlabSelection(pulse, timeBandwidth / options.slabThicknessMm()),
                angleDeg,
                offsetMm);

        notes.interpret("The slab profile was simulated for "
                + (waveform != null
                        ? "the waveform"
                        : "a sinc (window: " + window.name().toLowerCase(Locale.ROOT) + ")")
                + " at " + figure(angleDeg) + "°, with a time-bandwidth product of " + figure(timeBandwidth)
                + (options.timeBandwidth() == null ? " (its width at half height)" : "") + " across "
                + figure(options.slabThicknessMm()) + " mm, centred " + figure(offsetMm)
                + " mm from the scan's centre.");
        long excited = Arrays.stream(profile).filter(share -> share >= 0.5).count();
        if (excited == 0) {
            throw new BadInputException(
                    "The slab lies outside the scan. Check \"pulse.offsetMm\" and \"pulse.slabThicknessMm\".");
        }
        if (2 * excited < profile.length) {
            notes.find(Finding.of(
                            FindingKind.SLAB_PROFILE,
                            Finding.Severity.DOUBTFUL,
                            "The pulse reaches half its flip angle in only " + excited + " of " + profile.length
                                    + " partitions, and T1 is unreliable in the others. Check \"pulse.slabThicknessMm\".")
                    .with("excitedPercent", 100.0 * excited / profile.length));
        }
        return profile;
    }

    /** The same for the pulse of the sequence that was played. */
    static double[] of(Acquisition scan, SlabSelection played, Notes notes) {
        double angleDeg = meanFlipAngleDeg(scan);
        notes.interpret("The slab profile was simulated for the sequence's own pulse, at " + figure(angleDeg)
                + "°. A B1 map must not hold that profile too.");
        return across(scan.geometry(), played, angleDeg, 0);
    }

    private static double[] across(Geometry grid, SlabSelection slab, double angleDeg, double offsetMm) {
        int centre = grid.shape().nz() / 2;
        double nominalRad = Math.toRadians(angleDeg);
        double[] profile = new double[grid.shape().nz()];
        for (int z = 0; z < profile.length; z++) {
            double fromCentreMm = (z - centre) * grid.voxelSizeMm().z() - offsetMm;
            double angleRad = slab.pulse().flipAngleRad(nominalRad, slab.cyclesPerMm() * fromCentreMm);
            profile[z] = Math.max(FLOOR, angleRad / nominalRad);
        }
        return profile;
    }

    private static double meanFlipAngleDeg(Acquisition scan) {
        return scan.protocol().excitations().stream()
                .mapToDouble(Excitation::flipAngleDeg)
                .filter(angle -> angle > 0)
                .average()
                .orElse(SMALL_ANGLE_DEG);
    }
}
