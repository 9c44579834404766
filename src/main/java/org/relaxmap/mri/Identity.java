package org.relaxmap.mri;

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

    @Override
    public String toString() {
        return "Identity[withheld]";
    }
}
