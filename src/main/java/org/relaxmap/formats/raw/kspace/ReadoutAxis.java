package org.relaxmap.formats.raw.kspace;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * Where samples lie along kx.
 *
 * @param forwardLeads for each layout of forward read-out, how many of its samples come before kx = 0
 */
record ReadoutAxis(Set<Integer> forwardLeads) {
    private static final String UNFLAGGED =
            "If only some records are so, they may be noise or navigators that lack their flag.";

    static ReadoutAxis of(List<SampleLayout> readouts) {
        return new ReadoutAxis(readouts.stream()
                .filter(readout -> !readout.reversed())
                .map(readout -> statedCentre(readout) - readout.discardPre())
                .collect(Collectors.toUnmodifiableSet()));
    }

    /** Writers that do not set the centre leave it at zero. */
    private static int statedCentre(SampleLayout readout) {
        return readout.centreSample() == 0 ? readout.discardPre() + readout.kept() / 2 : readout.centreSample();
    }

    /** The stored sample at kx = 0. */
    int centre(SampleLayout readout, boolean reversed) {
        int stated = statedCentre(readout);
        int last = readout.samples() - readout.discardPost() - 1;
        if (!reversed) {
            return stated;
        } else if (stated - readout.discardPre() == readout.kept() / 2) {
            return last - readout.kept() / 2;
        }
        // Scanners count a reversed echo's centre from one sample later; other writers name the very sample.
        return forwardLeads.contains(last - stated) ? stated : stated - 1;
    }

    /** The encoded grid along x, mended where the records contradict the header in a known way. */
    Extent extent(Extent encoded, Extent recon, List<SampleLayout> readouts, @Nullable Boolean bipolar, Notes notes) {
        int longest = 0;
        int reach = 0;
        for (SampleLayout readout : readouts) {
            describe(readout, bipolar, notes);
            int centre = centre(readout, readout.reversed());
            int before = centre - readout.discardPre();
            int after = readout.kept() - 1 - before;
            if (before < 0 || after < 0) {
                throw contradiction(
                        "a record's center_sample, " + readout.centreSample() + ", lies outside its "
                                + Notes.count(readout.kept(), "sample"),
                        UNFLAGGED);
            }
            longest = Math.max(longest, readout.kept());
            reach = Math.max(reach, readout.reversed() ? Math.max(before + 1, after) : Math.max(before, after + 1));
        }
        int size = encoded.size();
        boolean sameFov = encoded.fovMm() > 0 && Math.abs(encoded.fovMm() - recon.fovMm()) < 0.01 * encoded.fovMm();
        if (longest > size && Math.abs(reach - size) <= 1) {
            notes.interpret("The records have twice the header's " + size + " read-out points, which was taken as "
                    + "twofold oversampling that the header omits.");
            boolean fovIsDoubled = recon.size() == size && recon.fovMm() > 0 && encoded.fovMm() > 1.9 * recon.fovMm();
            return new Extent(2 * size, fovIsDoubled ? encoded.fovMm() : 2 * encoded.fovMm());
        } else if (size == 2 * recon.size() && !sameFov && longest == recon.size() && reach == (longest + 1) / 2) {
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "The header states twofold read-out oversampling, but the records have only " + longest
                            + " samples. It was taken as already removed.");
            return new Extent(longest, encoded.fovMm() / 2);
        } else if (longest > size || 2 * longest < size) {
            throw contradiction(
                    "the records have " + Notes.count(longest, "sample") + " and the header's encoded " + "matrix has "
                            + size + " along the read-out",
                    UNFLAGGED);
        } else if (size == 2 * recon.size() && sameFov) {
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "The encoded matrix has twice the read-out points of the recon matrix in the same field of "
                            + "view, which was taken as twofold oversampling that the field of view omits.");
            return new Extent(size, 2 * encoded.fovMm());
        } else if (reach > (size + 1) / 2 + 1) {
            notes.interpret("The header's read-out size counts only the samples of an asymmetric echo, so the grid "
                    + "was widened from " + size + " to " + 2 * reach + " points.");
            return new Extent(2 * reach, encoded.fovMm());
        } else if (longest < size) {
            notes.interpret("Read-outs of " + longest + " samples (an asymmetric or shortened echo) were placed by "
                    + "their centre sample and filled with zeros to " + size + ".");
        }
        return encoded;
    }

    private static void describe(SampleLayout readout, @Nullable Boolean bipolar, Notes notes) {
        if (readout.centreSample() == 0) {
            notes.interpret("The records state no centre sample, so the middle one was taken.");
        }
        if (readout.kept() < readout.samples()) {
            notes.interpret("Discarded " + readout.discardPre() + " samples before and " + readout.discardPost()
                    + " after each read-out, as the records say.");
        }
        if (bipolar != null) {
            notes.interpret((bipolar ? "Every second echo" : "No echo") + " was reversed, as the option bipolar says.");
        } else if (readout.reversed()) {
            notes.interpret("Read-outs flagged as reversed were turned forward.");
        }
    }

    static BadInputException contradiction(String sizes, String cause) {
        return new BadInputException("The sizes contradict each other: " + sizes + ". " + cause
                + " Otherwise correct the header, or convert the scan again.");
    }
}
