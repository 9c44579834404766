package org.relaxmap.formats.ismrmrd;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Identity;

/** Whose scan a header says it is, less what converters write where they know nothing. That must not reach DICOM. */
final class HeaderIdentity {
    /** Siemens's anonymiser overwrites with x, and the schema makes some converters write zero for no number. */
    private static final String BLANKED = "[xX]{4,}";

    private static final String NO_NUMBER = BLANKED + "|0+|-1";

    /** Earlier dates are the zeros of some calendar. */
    private static final LocalDate EARLIEST_BIRTH = LocalDate.of(1900, 1, 2);

    private static final LocalDate EARLIEST_STUDY = LocalDate.of(1980, 1, 2);

    private HeaderIdentity() {}

    static Identity of(XmlHeader header) {
        Xml subject = header.root().at("subjectInformation");
        Xml study = header.root().at("studyInformation");
        Xml measurement = header.root().at("measurementInformation");
        // These two converters write HFS for feet-first scans too.
        boolean alwaysHeadFirst = header.isGe() || header.isPhilips();
        return new Identity(
                unless(subject.at("patientName"), BLANKED),
                unless(subject.at("patientID"), BLANKED),
                date(subject.at("patientBirthdate"), EARLIEST_BIRTH),
                unless(subject.at("patientGender"), BLANKED),
                unless(measurement.at("patientPosition"), alwaysHeadFirst ? "(?i)HFS" : BLANKED),
                unless(study.at("studyInstanceUID"), NO_NUMBER),
                unless(study.at("studyID"), BLANKED),
                date(study.at("studyDate"), EARLIEST_STUDY),
                time(study.at("studyTime")),
                unless(study.at("studyDescription"), BLANKED),
                unless(study.at("accessionNumber"), NO_NUMBER),
                unless(study.at("referringPhysicianName"), BLANKED),
                unless(measurement.at("frameOfReferenceUID"), NO_NUMBER));
    }

    private static @Nullable String unless(Xml element, String filler) {
        return element.text().filter(text -> !text.matches(filler)).orElse(null);
    }

    private static @Nullable String date(Xml element, LocalDate earliest) {
        return digits(
                element,
                "(\\d{4})-?(\\d\\d)-?(\\d\\d).*",
                text -> !LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE).isBefore(earliest));
    }

    private static @Nullable String time(Xml element) {
        return digits(
                element,
                "(\\d\\d):?(\\d\\d):?(\\d\\d).*",
                text -> text.matches("([01]\\d|2[0-3])[0-5]\\d([0-5]\\d|60)"));
    }

    /** A date or a time without its separators, if it has the expected form and is possible. */
    private static @Nullable String digits(Xml element, String form, Predicate<String> possible) {
        try {
            return element.text()
                    .filter(value -> value.matches(form))
                    .map(value -> value.replaceFirst(form, "$1$2$3"))
                    .filter(possible)
                    .orElse(null);
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}
