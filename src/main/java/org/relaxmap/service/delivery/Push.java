package org.relaxmap.service.delivery;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.pipeline.ExportOptions;
import org.relaxmap.pipeline.Exports;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.platform.Scratch;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.storage.Storage;
import org.springframework.stereotype.Component;

/** Sends every map of a job to an archive. A repeat sends the same instances, so the archive keeps one copy. */
@Component
record Push(Storage storage, Scratch scratch, Audit audit, PatientDetails patients) {
    static final String NO_PATIENT = "The job has no patient ID, or no longer keeps it, and maps without one are never"
            + " pushed. Run the scan again with the option \"patient.id\".";

    void send(StoredJob job, Delivery delivery, DicomArchive archive) throws DeliveryException, IOException {
        ExportOptions options = job.options().export();
        Identity identity = patients.forDicom(job);
        if (!new DicomIdentity(identity).namesPatient()) {
            throw DeliveryException.permanent(Step.PREPARATION, NO_PATIENT);
        }
        // Before the first byte leaves, since even an attempt that fails may leave images in the archive.
        if (delivery.attempts() == 0) {
            audit.record(job.client(), "job.push", job.id() + "/" + delivery.name());
        }
        int sent = 0;
        List<Integer> refusals = new ArrayList<>();
        try (Scratch.Folder folder = scratch.newFolder()) {
            Exports exports = StoredResults.exports(job, storage, folder);
            for (MapKind kind : exports.maps()) {
                List<Instance> series = exports.series(kind, options.dicomFormat(), identity);
                refusals.addAll(archive.store(series));
                sent += series.size();
                if (refusals.stream().anyMatch(Push::isOutOfResources)) {
                    // The next attempt sends everything, and more now would only add to the archive's trouble.
                    break;
                }
            }
        }
        if (!refusals.isEmpty()) {
            throw refused(refusals, sent);
        }
    }

    private static DeliveryException refused(List<Integer> refusals, int sent) {
        String reasons = refusals.stream()
                .distinct()
                .limit(5)
                .map(status -> "%s (DICOM status 0x%04X)".formatted(inWords(status), status))
                .collect(Collectors.joining("; "));
        return new DeliveryException(
                Step.STATUS,
                "The archive did not store " + refusals.size() + " of " + sent + " instances: " + reasons + ".",
                refusals.stream().anyMatch(Push::isOutOfResources));
    }

    /** After DICOM PS3.4, table B.2-1, PS3.7, annex C, and the failure reasons of STOW-RS. */
    private static String inWords(int status) {
        if (isOutOfResources(status)) {
            return "it is out of resources, such as disk space";
        } else if (status == 0x0124) {
            return "it does not allow this service to store";
        } else if (status == 0x0122 || status == 0xC122 || status >> 8 == 0xA9) {
            return "it does not take this kind of object or its encoding";
        }
        return status >> 12 == 0xC ? "it could not understand them" : "it failed, and its own log should say why";
    }

    /** A7xx of the storage service (DICOM PS3.4, table B.2-1), and the general "resource limitation". */
    private static boolean isOutOfResources(int status) {
        return status >> 8 == 0xA7 || status == 0x0213;
    }
}
