package org.relaxmap.mri;

import static java.time.format.DateTimeFormatter.BASIC_ISO_DATE;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Whose scan it is, and its study, for DICOM. Dates are YYYYMMDD and times HHMMSS. It must never reach a log, a metric,
 * a URL, a webhook or the report.
 */
public record Identity(
        @Nullable String patientName,
        @Nullable String patientId,
        @Nullable String patientBirthDate,
        @Nullable String patientSex,
        @Nullable String patientPosition,
        @Nullable String studyInstanceUid,
        @Nullable String studyId,
        @Nullable String studyDate,
        @Nullable String studyTime,
        @Nullable String studyDescription,
        @Nullable String accessionNumber,
        @Nullable String referringPhysicianName,
        @Nullable String frameOfReferenceUid) {
    public static final Identity UNKNOWN =
            new Identity(null, null, null, null, null, null, null, null, null, null, null, null, null);

    /** At the study. Without its date, the age {@code today}, which is no less. Null if that cannot be told. */
    public @Nullable Double ageYears(LocalDate today) {
        if (patientBirthDate == null) {
            return null;
        }
        try {
            LocalDate scanned = studyDate == null ? today : LocalDate.parse(studyDate, BASIC_ISO_DATE);
            long days = ChronoUnit.DAYS.between(LocalDate.parse(patientBirthDate, BASIC_ISO_DATE), scanned);
            return days < 0 ? null : days / 365.25;
        } catch (DateTimeParseException _) {
            return null;
        }
    }

    @Override
    public String toString() {
        return "Identity[withheld]";
    }
}
