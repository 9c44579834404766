package org.relaxmap.formats.twix;

import java.util.Locale;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.OtherDataException;
import org.relaxmap.mri.BadInputException;

/** What kind of sequence a protocol belongs to. */
enum SequenceKind {
    /** The protocol is true. */
    GRADIENT_ECHO,
    /** The interpreter played a file, and its protocol describes nothing. */
    PULSEQ,
    /** The scanner prepared itself, and may have measured the noise. */
    ADJUSTMENT;

    private static final int CARTESIAN = 1;
    private static final int GRE = 1;
    private static final int NO_INVERSION = 4;

    /** Refuses any other kind by its name. */
    static SequenceKind of(Ascconv protocol) {
        String path = protocol.text("tSequenceFileName").toLowerCase(Locale.ROOT);
        if (path.contains("pulseq") || path.endsWith("\\external")) {
            return PULSEQ;
        } else if (path.startsWith("%adjustseq%")) {
            return ADJUSTMENT;
        }
        int trajectory = (int) protocol.number("sKSpace.ucTrajectory");
        int type = (int) protocol.number("ucSequenceType");
        if (trajectory > CARTESIAN) {
            String name = switch (trajectory) {
                case 2 -> "radial";
                case 4 -> "spiral";
                case 8 -> "BLADE";
                default -> "number " + trajectory;
            };
            throw other(protocol, "has a non-Cartesian trajectory (" + name + ")");
        } else if (type > GRE || (type < GRE && protocol.number("sFastImaging.lEPIFactor") > 1)) {
            throw other(
                    protocol,
                    switch (type) {
                        case 2 -> "is balanced SSFP (TrueFISP)";
                        case 0, 4 -> "is echo-planar (EPI)";
                        case 8 -> "is a spin echo";
                        case 16, 32 -> "is spectroscopy";
                        default -> "is no gradient echo";
                    });
        } else if (path.matches(".*tfl_(b1|rf)map")) {
            throw new OtherDataException(
                    "These are the raw data of a B1 map. Give its DICOM series as the B1 map instead.");
        }
        double inversion = protocol.number("sPrepPulses.ucInversion");
        if (inversion != 0 && inversion != NO_INVERSION) {
            throw other(protocol, "has an inversion pulse, as MPRAGE has");
        } else if (protocol.number("sPrepPulses.ucSatRecovery") > 1 || protocol.number("sPrepPulses.ucT2Prep") > 1) {
            throw other(protocol, "has a saturation-recovery or T2 preparation");
        }
        return GRADIENT_ECHO;
    }

    private static BadInputException other(Ascconv protocol, String what) {
        String path = protocol.text("tSequenceFileName");
        return new OtherDataException(
                "The sequence " + Notes.quoted(path.substring(path.lastIndexOf('\\') + 1)) + " " + what
                        + ". Relaxmap reconstructs Cartesian spoiled gradient echoes (FLASH) only: leave this file out, or scan with such a sequence.");
    }
}
