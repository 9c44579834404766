package org.relaxmap.pipeline;

import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.pipeline.options.ScanOptions;

/** Which spoiling a job corrects for: that of the option, else that of the sequence that was played, else the usual one of the scanner's maker. */
final class SpoilingChoice {
    // The product sequences' steps of RF phase. docs/methods.md gives the sources.
    private static final double SIEMENS_DEG = 50;
    private static final double GE_DEG = 115.4;
    private static final double PHILIPS_DEG = 150;

    private SpoilingChoice() {}

    /** Null for ideal spoiling. It says what is assumed, where that matters. */
    static @Nullable Spoiling of(ScanOptions options, ScanSource source, Notes notes) {
        Spoiling given = options.settings().spoiling();
        if (!source.scan().protocol().maps().contains(MapKind.T1)) {
            if (given != null) {
                notes.caution(
                        FindingKind.OPTION_UNUSED, "Option \"spoiling\" has no effect, since this scan gives no T1.");
            }
            return null;
        }
        Spoiling chosen = given != null || options.idealSpoiling()
                ? given
                : source.spoiling().orElseGet(() -> usual(source));
        if (chosen == null) {
            notes.interpret(
                    "Ideal spoiling was assumed. A real sequence spoils incompletely, which moves T1 by a few percent."
                            + " The option \"spoiling\" corrects that.");
        } else {
            notes.interpret("T1 and proton density were corrected for incomplete spoiling, with a phase increment of "
                    + Notes.number(chosen.incrementDeg()) + "° and a twist of "
                    + Notes.number(chosen.twistRadPerMm())
                    + " rad/mm, for tissue with a T2 of " + Notes.number(chosen.t2Ms()) + " ms and a diffusivity of "
                    + Notes.number(chosen.diffusivityUm2PerMs()) + " µm²/ms."
                    + (given == null && source.spoiling().isEmpty()
                            ? " That is usual for this vendor's product sequences. For any other, set \"spoiling\" to its values, or to false."
                            : ""));
        }
        return chosen;
    }

    private static @Nullable Spoiling usual(ScanSource source) {
        MeasurementHeader header = source.header();
        if (!source.isProductSequence() || !(header.isSiemens() || header.isGe() || header.isPhilips())) {
            return null;
        }
        double incrementDeg = header.isSiemens() ? SIEMENS_DEG : header.isGe() ? GE_DEG : PHILIPS_DEG;
        return Spoiling.inBrain(
                incrementDeg,
                Spoiling.usualTwistRadPerMm(source.scan().geometry().voxelSizeMm()));
    }
}
