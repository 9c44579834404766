package org.relaxmap.formats.dicom;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Identity;

/** A patient and study as DICOM can hold them. */
public final class DicomIdentity {
    private static final String NEW_STUDY = "study";
    private static final String NEW_FRAME = "frame of reference";

    private final DataSet attributes = new DataSet();
    private final List<String> altered = new ArrayList<>();
    private final Map<Tag, String> values = new HashMap<>();

    public DicomIdentity(Identity identity) {
        put(Tag.PATIENT_ID, "patient.id", identity.patientId(), t -> DicomText.identifier(t, DicomText.LONG));

        put(Tag.PATIENT_NAME, "patient.name", identity.patientName(), DicomText::personName);
        put(Tag.PATIENT_BIRTH_DATE, "patient.birthDate", identity.patientBirthDate(), DicomText::date);
        put(Tag.PATIENT_SEX, "patient.sex", identity.patientSex(), t -> DicomText.oneOf(t, "[MFO]"));
        put(
                Tag.PATIENT_POSITION,
                "patientPosition",
                identity.patientPosition(),
                t -> DicomText.oneOf(t, "[HFLRAP]F(P|S|DR|DL)"));
        put(Tag.STUDY_INSTANCE_UID, "study.instanceUid", identity.studyInstanceUid(), DicomText::uid);
        put(Tag.STUDY_ID, "study.id", identity.studyId(), t -> DicomText.identifier(t, DicomText.SHORT));
        put(Tag.STUDY_DATE, "study.date", identity.studyDate(), DicomText::date);
        put(Tag.STUDY_TIME, "study.time", identity.studyTime(), DicomText::time);
        put(
                Tag.STUDY_DESCRIPTION,
                "study.description",
                identity.studyDescription(),
                t -> DicomText.prose(t, DicomText.LONG));
        put(
                Tag.ACCESSION_NUMBER,
                "study.accessionNumber",
                identity.accessionNumber(),
                t -> DicomText.identifier(t, DicomText.SHORT));
        put(
                Tag.REFERRING_PHYSICIAN_NAME,
                "study.referringPhysician",
                identity.referringPhysicianName(),
                DicomText::personName);
        put(Tag.FRAME_OF_REFERENCE_UID, "study.frameOfReferenceUid", identity.frameOfReferenceUid(), DicomText::uid);
    }

    /** Whether there is a patient ID, by which an archive files the images. */
    public boolean namesPatient() {
        return values.containsKey(Tag.PATIENT_ID);
    }

    /** The fields that had to be shortened, cleaned or left out, by the names of their options. Never their values. */
    public List<String> altered() {
        return List.copyOf(altered);
    }

    /** The values that the objects of this job carry. Those that they leave empty are null. */
    public Identity carriedBy(UUID jobId) {
        return new Identity(
                values.get(Tag.PATIENT_NAME),
                values.get(Tag.PATIENT_ID),
                values.get(Tag.PATIENT_BIRTH_DATE),
                values.get(Tag.PATIENT_SEX),
                values.get(Tag.PATIENT_POSITION),
                values.getOrDefault(Tag.STUDY_INSTANCE_UID, Provenance.uid(jobId, NEW_STUDY)),
                values.get(Tag.STUDY_ID),
                values.get(Tag.STUDY_DATE),
                values.get(Tag.STUDY_TIME),
                values.get(Tag.STUDY_DESCRIPTION),
                values.get(Tag.ACCESSION_NUMBER),
                values.get(Tag.REFERRING_PHYSICIAN_NAME),
                values.getOrDefault(Tag.FRAME_OF_REFERENCE_UID, Provenance.uid(jobId, NEW_FRAME)));
    }

    /** A study or frame of reference that is not known becomes a new one, of this job alone. */
    DataSet attributes(Provenance provenance) {
        return new DataSet()
                .text(Tag.STUDY_INSTANCE_UID, provenance.uid(NEW_STUDY))
                .text(Tag.FRAME_OF_REFERENCE_UID, provenance.uid(NEW_FRAME))
                .with(attributes);
    }

    private void put(Tag tag, String field, @Nullable String value, UnaryOperator<String> fit) {
        String given = value == null ? "" : value.strip();
        String fitted = given.isEmpty() ? given : fit.apply(given);
        if (!fitted.equals(given)) {
            altered.add(field);
        }
        if (!fitted.isEmpty() || tag.vr() != Vr.UI) {
            attributes.text(tag, fitted);
        }
        if (!fitted.isEmpty()) {
            values.put(tag, fitted);
        }
    }
}
