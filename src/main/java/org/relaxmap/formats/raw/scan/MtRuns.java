package org.relaxmap.formats.raw.scan;

import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** A magnetisation-transfer pulse lowers the signal in a way that the fit would take for a longer T1. */
final class MtRuns {
    private MtRuns() {}

    static List<Measurement> leaveOut(List<Measurement> all, Notes notes) {
        List<Measurement> plain =
                all.stream().filter(m -> !m.protocol().hasMtPulse()).toList();
        for (Measurement measurement : all) {
            if (measurement.protocol().hasMtPulse()) {
                String fact =
                        measurement.name() + " has a magnetisation-transfer (MT) pulse, which the signal model lacks";
                if (plain.stream().noneMatch(m -> m.records().has(RecordRole.IMAGING))) {
                    throw new BadInputException(fact + ". Give the runs without the pulse.");
                }
                notes.warn(FindingKind.MT_LEFT_OUT, fact + ", so it was left out.");
            }
        }
        return plain;
    }
}
