package org.relaxmap.pipeline.b1;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.dicom.ImageStack;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Identity;

/** Holds a B1 series to the scan's patient. Its messages never say who either is. */
final class SamePatient {
    private SamePatient() {}

    /** The ID decides where both have one, and otherwise the name, and then the birth date. */
    static void require(Identity scan, ImageStack b1, Notes notes) {
        ImageStack.Patient patient = b1.patient();
        Optional<Boolean> same = Stream.of(
                        agree(scan.patientId(), patient.id()),
                        agree(scan.patientName(), patient.name()),
                        agree(scan.patientBirthDate(), patient.birthDate()))
                .flatMap(Optional::stream)
                .findFirst();
        if (!same.orElse(true)) {
            throw new BadInputException("The B1 measurement, " + b1.name() + ", is of another patient than the scan."
                    + " Give the one of this examination. If only one of the two was pseudonymised, convert the"
                    + " series to NIfTI with dcm2niix.");
        }
        if (!agree(scan.frameOfReferenceUid(), patient.frameOfReferenceUid()).orElse(true)) {
            notes.warn(
                    FindingKind.B1_OTHER_EXAMINATION,
                    "The B1 series has another frame of reference than the scan, so the head may have lain elsewhere."
                            + " Measure B1 in the same examination.");
        }
    }

    /** Empty unless both are stated. Character sets and separators differ between formats, so only ASCII counts. */
    private static Optional<Boolean> agree(@Nullable String ofScan, String ofB1) {
        String one = plain(ofScan == null ? "" : ofScan);
        String other = plain(ofB1);
        return one.isEmpty() || other.isEmpty() ? Optional.empty() : Optional.of(one.equals(other));
    }

    private static String plain(String text) {
        return text.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
    }
}
